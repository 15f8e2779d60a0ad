import type { Command } from 'commander';
import type { ChangesOptions } from '../../book/queries/feed.js';
import type { Change } from '../../rules/family/changes.js';
import { Context } from '../context.js';
import { wholeNumber } from '../options.js';
import { count, printJson, printJsonArray, printTable, say } from '../terminal.js';
import { clockTime } from '../views.js';

function describe(change: Change): string {
  switch (change.type) {
    case 'status':
      return `${change.purpose} ${change.reference} is ${[change.to ?? 'gone', ...(change.reasonCodes ?? [])].join(' ')}`;
    case 'sent':
      return `${change.purpose} ${change.reference} has left`;
    case 'registration':
      return `${change.kind} ${change.reference} is ${change.to ?? 'gone'}`;
    case 'restored':
      return 'The book was restored from a backup';
    case 'power':
      return change.disconnected ? 'The power is off' : 'The power is no longer off';
    case 'switchHold':
      return `The switch hold is ${change.switchHold === null ? 'not known' : change.switchHold ? 'on' : 'off'}`;
    case 'exception':
      return `${change.exception.kind} is ${change.event}`;
  }
}

export function addFeed(program: Command): void {
  program
    .command('changes')
    .description('read the change feed')
    .option('--after <cursor>', 'the cursor of the last change that was dealt with', wholeNumber(0))
    .option('--limit <count>', 'how many to read (default: 1000)', wholeNumber(1))
    .action(async (options: ChangesOptions, command: Command) => {
      const context = new Context(command);
      const changes = await context.withBook('orEmpty', (book) => book.changes(options));
      if (context.json) return printJsonArray(changes);
      const rows = changes.map((change) => {
        const { cursor, at, esiId, cause, backfill } = change;
        return [
          String(cursor),
          clockTime(at),
          esiId,
          describe(change),
          [cause.type, cause.reference, backfill && '(backfill)'].filter(Boolean).join(' '),
        ];
      });
      return rows.length > 0
        ? printTable(['Cursor', 'Learned', 'ESI ID', 'Change', 'Cause'], rows)
        : say('There are no further changes.');
    });

  program
    .command('tick')
    .description('put deadlines that have passed on the change feed')
    .action(async (_: unknown, command: Command) => {
      const context = new Context(command);
      const changes = await context.withBook('orEmpty', (book) => book.tick());
      return context.json ? printJson({ changes }) : say(`Added ${count(changes, 'change')} to the feed.`);
    });
}
