import type { Command } from 'commander';
import { rejectsAnything } from '../../edi/acknowledgement.js';
import type { Transaction } from '../../edi/decode.js';
import { notUnderstood } from '../../edi/decoding.js';
import type { Message } from '../../edi/messages.js';
import { readTransactions, type ReadOptions } from '../../edi/read.js';
import { isError, type Problem } from '../../edi/x12/problem.js';
import { findInputs, type InputFile } from '../../files/files.js';
import { Context } from '../context.js';
import { count, noteRefusal, printable, printJsonArray, reportProblems, say, writeAll } from '../terminal.js';

/** A fault of a file or an envelope goes with the set before it, or else the first. With no set, it is only reported. */
async function* setsIn(
  files: readonly InputFile[],
  layout: ReadOptions['layout'],
): AsyncGenerator<Transaction> {
  for (const file of files) {
    let held: Transaction | undefined;
    let early: Problem[] = [];
    for await (const item of readTransactions(file.open(), { file: file.name, layout })) {
      if (item.problems.some(isError)) noteRefusal();
      if (!item.set) {
        for (const problem of item.problems) (held?.problems ?? early).push(problem);
        continue;
      }
      if (held) yield held;
      held = { ...item, problems: [...early, ...item.problems] };
      early = [];
    }
    if (held) yield held;
    reportProblems(early);
  }
}

async function* asJson(sets: AsyncIterable<Transaction>): AsyncGenerator<object> {
  for await (const { type, problems, message, set } of sets) {
    const envelope = { interchange: set.interchange, group: set.group, set: set.control };
    yield { type, problems, ...(message ?? { segments: set.segments }), file: set.file, envelope };
  }
}

function describe(message: Message): string {
  if (message.type === '997') {
    return `for group ${message.group}, ${rejectsAnything(message) ? 'with rejections' : 'accepted'}`;
  }
  const what =
    'answer' in message
      ? (message.answer ?? 'request')
      : 'action' in message
        ? message.action
        : 'readDate' in message
          ? `read ${message.readDate}`
          : 'update';
  const purpose = 'purpose' in message && message.purpose;
  return [
    message.date,
    message.reference,
    what,
    purpose,
    message.esiId && `at ${message.esiId}`,
    message.cites && `citing ${message.cites}`,
  ]
    .filter(Boolean)
    .join(' ');
}

async function parse(paths: string[], _: unknown, command: Command): Promise<void> {
  const context = new Context(command);
  const { layout } = await context.settings();
  const sets = setsIn(await findInputs(paths), layout);
  if (context.json) return printJsonArray(asJson(sets));

  let total = 0;
  async function* lines(): AsyncGenerator<string> {
    for await (const { type, message, problems, set } of sets) {
      total++;
      reportProblems(problems);
      const text = message
        ? describe(message)
        : problems.some(isError)
          ? 'refused'
          : problems.some(({ code }) => code === notUnderstood)
            ? 'not understood'
            : 'not a kind that we handle';
      yield `${printable(`${set.control.padEnd(9)} ${type.padEnd(7)} ${text}`)}\n`;
    }
  }
  await writeAll(lines());
  await say(`${count(total, 'transaction set')}.`);
}

export function addParse(program: Command): void {
  program
    .command('parse')
    .description('decode and check EDI, without a store')
    .argument('<paths...>', 'files, folders, or - for standard input')
    .action(parse);
}
