import type { Command } from 'commander';
import { periodWords } from '../../rules/deadlines/wording.js';
import type { Story, StoryEvent } from '../../rules/story/story.js';
import { deadlinesInOrder, nameOfEvent, sourceOfEvent, standingOfStory } from '../../rules/story/wording.js';
import { Context } from '../context.js';
import { pasted } from '../options.js';
import { say } from '../terminal.js';
import { printDeadlines, clockTime, printSection } from '../views.js';
import { present } from './show.js';

async function printEvent(event: StoryEvent): Promise<void> {
  const { date, at, type, summary, edi } = event;
  if (type === 'customer') return say().then(() => say(`${date}  ${summary}`, 'bold'));
  const [name, source] = [nameOfEvent(event), sourceOfEvent(event)];
  const indent = ' '.repeat(18);
  await say(
    `${(at ? clockTime(at) : date).padEnd(18)}${summary}${name && ` (${name})`}`,
    type === 'power' ? 'bold' : undefined,
  );
  if (source) await say(indent + source, 'dim');
  for (const line of edi?.split('\n') ?? []) await say(`${indent}  ${line}`);
}

async function printStory(story: Story): Promise<void> {
  const [{ premise, events }, deadlines] = [story, deadlinesInOrder(story)];
  await say(`Premise ${premise.esiId}, ${periodWords(story)}`, 'bold');
  await say(`As the book stood at ${clockTime(story.at)}. ${standingOfStory(story)} Times are Central.`);
  await printSection('Deadlines', deadlines, () =>
    printDeadlines(deadlines, { withEsiId: false, indent: '  ' }),
  );
  await say();
  await say(events.length > 0 ? 'What happened' : 'The book has nothing between these dates.', 'bold');
  for (const event of events) await printEvent(event);
}

export function addStory(program: Command): void {
  program
    .command('story')
    .description("print a premise's whole story, with its EDI and deadlines, as for a regulator")
    .argument('<esi-id>')
    .option('--from <date>', 'the first day, as YYYY-MM-DD (default: the beginning)')
    .option('--to <date>', 'the last day (default: today)')
    .action(async (esiId: string, dates: { from?: string; to?: string }, command: Command) => {
      const context = new Context(command);
      const story = await context.withBook('read', (book) => book.story(pasted(esiId), dates));
      await present(
        context,
        story,
        `The book has nothing for ESI ID ${esiId}. Check it, or ingest its files.`,
        printStory,
      );
    });
}
