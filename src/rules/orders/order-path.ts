import { centralInstant, endOfDay, startOfDay } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import { exactTimeOf, is, timeOf, type Entry } from '../journal/entry.js';
import type { RequestEntry } from './chain.js';
import type { OrderRun, OrderStep } from './run-order.js';

/** One transition of an order's machine. */
export interface PathStep {
  event: string;
  from: string;
  to: string;
}

/** A response that gives no time of work may have come at any time on its day. */
function timeOfStep({ entry, event }: OrderStep, original: RequestEntry): Instant {
  if (is(entry, '650_02')) {
    const { completedDate, completedTime, date } = entry.content;
    return completedDate && completedTime
      ? centralInstant(completedDate, completedTime)
      : endOfDay(completedDate ?? date);
  }
  if (is(entry, '814_20')) return endOfDay(entry.content.date);
  if (!is(entry, '650_01') || event === 'request.withdrawn') return endOfDay(original.content.date);
  return exactTimeOf(entry) ?? startOfDay(entry.content.date);
}

/** What happened to an order, in the order in which it happened, with the states that it went through. */
export function pathOfOrder(run: OrderRun): PathStep[] {
  const steps = run.steps.filter(({ step }) => step.handled);
  const askedAt = new Map(
    run.chain.amendments.flatMap(({ request, responses }) =>
      responses.map((one): [Entry, Instant] => [one, timeOf(request)]),
    ),
  );
  const at = (step: OrderStep): Instant =>
    Math.max(timeOfStep(step, run.chain.original.request), askedAt.get(step.entry) ?? -Infinity);
  const through = (ordered: readonly OrderStep[]): PathStep[] => {
    let state = run.steps[0]?.from ?? run.state;
    return ordered.map(({ event }) => ({
      event,
      from: state.path,
      to: (state = state.step(event).next).path,
    }));
  };
  const happened = through(steps.toSorted((a, b) => at(a) - at(b)));
  // Dates that contradict each other may lead elsewhere. Then only the order of replay explains the state.
  return happened.at(-1)?.to === run.state.path ? happened : through(steps);
}
