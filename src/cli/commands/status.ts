import type { Command } from 'commander';
import { jobs, type Status } from '../../rules/health/status.js';
import { keepingOf } from '../../book/keeping.js';
import { pollingName } from '../../rules/weather/polling.js';
import { Context } from '../context.js';
import { count, noteRefusal, printJson, printTable, say, type Cell } from '../terminal.js';
import { clockTime, printSection } from '../views.js';

const when = (at: string | null, otherwise: string): string => (at ? clockTime(at) : otherwise);

async function printStatus({
  healthy,
  problems,
  lastTickAt,
  loop,
  tdsps,
  outbox,
  exceptions,
  maintenance,
  powerOwed,
}: Status): Promise<void> {
  await say(
    healthy ? 'The book is being kept up.' : 'The book is not being kept up.',
    healthy ? 'green' : 'red',
  );
  for (const { message } of problems) await say(`  ${message}`);
  await say();
  await printTable(null, [
    ['Owed power', powerOwed > 0 ? [count(powerOwed, 'premise'), 'red'] : 'nobody'],
    ['Last tick', when(lastTickAt, 'never')],
    ['Loop last sent', when(loop.sending, 'there is no loop')],
    ['Loop last received', when(loop.receiving, 'there is no loop')],
    [
      'Outbox',
      `${outbox.waiting} waiting${outbox.oldestAt ? `, the oldest since ${clockTime(outbox.oldestAt)}` : ''}`,
    ],
    ...(maintenance
      ? [
          [
            `Last ${maintenance.what}`,
            `${clockTime(maintenance.at)}${maintenance.by ? ` by ${maintenance.by}` : ''}`,
          ],
        ]
      : []),
  ]);
  const heard = tdsps.flatMap(({ name, lastFileAt }) => (lastFileAt ? [[name, clockTime(lastFileAt)]] : []));
  await printSection('Last file from each TDSP', heard, (rows) => printTable(null, rows, '  '));
  const open = Object.entries(exceptions).map(([kind, { critical, warning }]): Cell[] => [
    kind,
    critical > 0 ? [`${critical} critical`, 'red'] : null,
    warning > 0 ? count(warning, 'warning') : null,
  ]);
  await printSection('Open exceptions', open, (rows) => printTable(null, rows, '  '));
}

export function addStatus(program: Command): void {
  program
    .command('status')
    .description('say whether the book is being kept up; the exit status is 1 if it is not')
    .option(
      '--retire-loop',
      'say that the loop, its webhook or its weather is stopped for good, so that it is no longer missed',
    )
    .action(async ({ retireLoop }: { retireLoop?: boolean }, command: Command) => {
      const context = new Context(command);
      const status = await context.withBook('existing', async (book) => {
        if (retireLoop) for (const job of jobs) await keepingOf(book).heartbeat(job, { retired: true });
        if (retireLoop) await keepingOf(book).change(pollingName, () => null);
        return book.status();
      });
      if (!status.healthy) noteRefusal();
      await (context.json ? printJson(status) : printStatus(status));
    });
}
