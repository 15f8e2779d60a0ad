import type { OrderBook } from '../../book/order-book.js';
import { CannotRun } from '../../files/errors.js';
import { centralDate } from '../../market/central-time.js';
import type { TimelineEntry } from '../../simulator/scenario/types.js';
import type { Context } from '../context.js';
import { count, noteRefusal, printJson, printTable, reportProblems, say, type Colour } from '../terminal.js';
import { clockTime, printExceptions, printOrders, printSection } from '../views.js';
import { printEnding, type Flags, type Run } from './run.js';

const colours: Partial<Record<TimelineEntry['kind'], Colour>> = {
  field: 'dim',
  missed: 'yellow',
  failed: 'red',
};

/** Simulates with an order book in the retailer's place. */
export async function runOnBook(
  run: Run,
  { premises, days, tenants, registrations }: Flags,
  context: Context,
): Promise<void> {
  const { simulator, scenario } = run;
  const clock = { now: new Date(0) };
  const overrides = { ...run.options.settings, ...simulator.repeatable(clock) };
  const start = context.fixedTime && centralDate(context.fixedTime.getTime());

  const play = async (book: OrderBook): Promise<void> => {
    if ((await book.orderCounts()).length > 0) {
      throw new CannotRun(
        'The store given with --keep has orders in it already. Name a new one, so that simulated orders stay apart from real ones.',
      );
    }
    const options = { ...run.options, system: simulator.systemOf(book, clock) };
    const played = scenario && (await simulator.runScenario(scenario, options));
    const result =
      played ?? (await simulator.simulate({ ...options, premises, days, start, tenants, registrations }));
    reportProblems(result.problems);
    if (result.disagreements > 0 || played?.expectations.failures.length) noteRefusal();
    if (context.json) return printJson(result);

    await say(
      scenario?.title ??
        `Seed ${result.seed}, ${clockTime(result.startedAt)} to ${clockTime(result.endedAt)}`,
      'bold',
    );
    if (played) {
      await printTable(
        null,
        played.timeline.map(({ at, kind, summary }) => [clockTime(at), [summary, colours[kind]]]),
        '  ',
      );
      await printSection('Orders', await book.orders(), (orders) => printOrders(orders, { indent: '  ' }));
      await printSection('Exceptions', await book.exceptions(), (found) => printExceptions(found, '  '));
    }
    for (const { title, headings, rows } of played ? [] : simulator.tablesOf(result)) {
      await printSection(title, rows, () => printTable(headings, rows, '  '));
    }
    await printEnding(run, result);
    const { checked = 0, failures = [] } = played?.expectations ?? {};
    const inTimeline = played?.timeline.filter(({ kind }) => kind === 'failed').length;
    for (const failure of failures.slice(inTimeline)) await say(failure, 'red');
    if (checked + failures.length > 0) {
      await say(
        `${count(checked, 'step')} checked, ${count(failures.length, 'expectation')} failed.`,
        failures.length > 0 ? 'red' : undefined,
      );
    }
  };
  await context.withBook('create', play, overrides);
}
