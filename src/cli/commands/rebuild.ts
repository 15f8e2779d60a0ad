import type { Command } from 'commander';
import { Context } from '../context.js';
import { count, printJson, say } from '../terminal.js';

export function addRebuild(program: Command): void {
  program
    .command('rebuild')
    .description(
      'derive every order again from the journal, by the settings given; one that was cut off goes on',
    )
    .option('--reset-settings', "go back to the market's own holidays, deadlines and codes")
    .action(async (options: { resetSettings?: boolean }, command: Command) => {
      const context = new Context(command);
      const result = await context.withBook('rebuild', (book) =>
        book.rebuild({ ...options, by: context.by }),
      );
      if (context.json) return printJson(result);
      return say(
        `Derived ${count(result.orders, 'order')} from the journal, and added ${count(result.changes, 'change')} to the feed.`,
      );
    });
}
