import type { Command } from 'commander';
import { periodWords } from '../../rules/deadlines/wording.js';
import type { Story, StoryEvent, StoryOptions } from '../../rules/story/story.js';
import {
  customerWords,
  deadlinesInOrder,
  guessMark,
  guessNote,
  nameOfEvent,
  sourceOfEvent,
  standingOfStory,
} from '../../rules/story/wording.js';
import { Context } from '../context.js';
import { pasted, wholeNumber } from '../options.js';
import { report, say } from '../terminal.js';
import { printDeadlines, clockTime, printSection } from '../views.js';
import { present } from './show.js';

async function printEvent(event: StoryEvent): Promise<void> {
  const { date, at, type, summary, edi } = event;
  if (type === 'customer') return say().then(() => say(`${date}  ${summary}`, 'bold'));
  const [name, source] = [nameOfEvent(event), sourceOfEvent(event)];
  const indent = ' '.repeat(18);
  await say(
    `${(at ? clockTime(at) + guessMark(event.assumed) : date).padEnd(18)}${summary}${name && ` (${name})`}`,
    type === 'power' ? 'bold' : undefined,
  );
  if (source) await say(indent + source, 'dim');
  for (const line of edi?.split('\n') ?? []) await say(`${indent}  ${line}`);
}

async function printStory(story: Story): Promise<void> {
  const [{ premise, events }, deadlines] = [story, deadlinesInOrder(story)];
  await say(`Premise ${premise.esiId}, ${periodWords(story)}`, 'bold');
  if (story.customer !== null) await say(customerWords(story.customer, story.customers));
  await say(`As the book stood at ${clockTime(story.at)}. ${standingOfStory(story)} Times are Central.`);
  await printSection('Deadlines', deadlines, () =>
    printDeadlines(deadlines, { withEsiId: false, indent: '  ' }),
  );
  await say();
  await say(events.length > 0 ? 'What happened' : 'The book has nothing between these dates.', 'bold');
  for (const event of events) await printEvent(event);
  const note = guessNote(story);
  if (note) await say().then(() => say(note, 'dim'));
}

export function addStory(program: Command): void {
  program
    .command('story')
    .description("print a premise's whole story, with its EDI and deadlines, as for a regulator")
    .argument('<esi-id>')
    .option('--from <date>', 'the first day, as YYYY-MM-DD (default: the beginning)')
    .option('--to <date>', 'the last day (default: today)')
    .option(
      '--customer <number>',
      "only what is this customer's, counted from 1 (default: everyone)",
      wholeNumber(1),
    )
    .action(async (esiId: string, options: StoryOptions, command: Command) => {
      const context = new Context(command);
      const story = await context.withBook('orEmpty', (book) => book.story(pasted(esiId), options));
      if (story && new Set(story.events.map(({ customer }) => customer)).size > 1) {
        report(
          'warning',
          `This names more than one customer. Before you hand it on, choose one with --customer, from 1 to ${story.customers}.`,
        );
      }
      await present(
        context,
        story,
        `The book has nothing for ESI ID ${esiId}. Check it, or ingest its files.`,
        printStory,
      );
    });
}
