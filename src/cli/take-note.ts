import type { Command } from 'commander';
import type { OrderBook } from '../book/order-book.js';
import type { NoteResult } from '../rules/facts/decisions.js';
import { Context, type Access } from './context.js';
import { printJson, reportProblems, say } from './terminal.js';

/** Journals a note, and says what came of it. */
export async function takeNote(
  command: Command,
  access: Access,
  verb: string,
  take: (book: OrderBook, context: Context) => Promise<NoteResult>,
): Promise<void> {
  const context = new Context(command);
  const result = await context.withBook(access, (book) => take(book, context));
  reportProblems(result.problems);
  if (context.json) await printJson(result);
  else if (result.id !== null) {
    await say(`${verb}${result.outcome === 'duplicate' ? ' already' : ''}: ${result.id}`);
    for (const { purpose, reference } of result.queued ?? []) {
      await say(`Queued ${purpose} ${reference} automatically.`);
    }
  }
}
