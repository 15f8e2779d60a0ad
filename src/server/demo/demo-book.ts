import { createOrderBook } from '../../book/create-order-book.js';
import type { OrderBook } from '../../book/order-book.js';
import { centralInstant } from '../../market/central-time.js';
import type { SimulatedInterchange } from '../../simulator/options.js';
import { simulatedSettings, systemOf } from '../../simulator/retailer.js';
import { simulate } from '../../simulator/simulate.js';
import { memoryStore } from '../../stores/memory.js';
import { plantStories } from './stories.js';

/** A Tuesday morning, a month into the simulation. */
const opensAt = centralInstant('2026-03-31', '10:00');

class Stopped extends Error {}

/** Runs the simulator up to the demo's morning, so that the last days' orders are still open. */
async function simulateMonth(book: OrderBook, clock: { now: Date }): Promise<void> {
  const onInterchange = ({ at }: SimulatedInterchange): void => {
    if (Date.parse(at) >= opensAt) throw new Stopped();
  };
  await simulate({ premises: 1500, billingFaults: 0.02, system: systemOf(book, clock), onInterchange }).catch(
    (error: unknown) => {
      if (!(error instanceof Stopped)) throw error;
    },
  );
}

/** A made-up retailer's book, in memory. Its clock runs on from the demo's morning. */
export async function demoBook(): Promise<{ book: OrderBook; now: () => Date }> {
  const clock = { now: new Date(0) };
  let now = (): Date => clock.now;
  const book = createOrderBook({ ...simulatedSettings(), store: memoryStore(), clock: () => now() });
  await simulateMonth(book, clock);
  clock.now = new Date(opensAt);
  await plantStories(book);
  const startedAt = Date.now();
  now = () => new Date(opensAt + Date.now() - startedAt);
  return { book, now };
}
