import { compareText, type Instant } from '../../market/dates.js';
import { only, timeOf, type Entry } from '../journal/entry.js';
import type { PremiseFactKind, StoredPremiseFact } from '../journal/stored-facts.js';
import type { OrderSummary } from '../orders/order-summary.js';
import { bySendingOrder, derivePower, type Power } from './power.js';

/** A moment at which a switch hold was known to be on or off. */
export interface HoldSighting {
  at: Instant;
  held: boolean;
  reference: string;
}

/** All that is known of one premise's power and hold. */
export interface PremiseState {
  esiId: string;
  /** Its disconnects, reconnects and switch-hold orders. */
  orders: readonly OrderSummary[];
  /** Its notices, 814_20s and notes. */
  entries: readonly Entry[];
  /** The facts that stand, earliest first. */
  facts: readonly StoredPremiseFact[];
  power: Power;
  /** Earliest first. */
  holds: readonly HoldSighting[];
}

const holdAfter: Partial<Record<PremiseFactKind, boolean>> = {
  holdAdded: true,
  holdRemoved: false,
  movedOut: false,
};

export const retractedIds = (entries: readonly Entry[]): Set<string> =>
  new Set(only(entries, 'retraction').map(({ content }) => content.id));

export const factsOfKind = (
  { facts }: Pick<PremiseState, 'facts'>,
  ...kinds: PremiseFactKind[]
): StoredPremiseFact[] => facts.filter(({ kind }) => kinds.includes(kind));

/** The last move-out or switch away. */
export const departureFrom = (premise: PremiseState): StoredPremiseFact | undefined =>
  factsOfKind(premise, 'movedOut', 'switchedAway').at(-1);

/** What the last order that spoke of it said. */
export const specialNeedsAt = ({ orders }: PremiseState): boolean | null =>
  orders.toSorted(bySendingOrder).findLast(({ specialNeeds }) => specialNeeds !== null)?.specialNeeds ?? null;

export const holdAt = ({ holds }: PremiseState, at = Infinity): boolean | null =>
  holds.findLast((sighting) => sighting.at <= at)?.held ?? null;

function standingFacts(entries: readonly Entry[]): StoredPremiseFact[] {
  const retracted = retractedIds(entries);
  return only(entries, 'fact')
    .map(({ content }) => content)
    .filter(({ id }) => !retracted.has(id))
    .sort((a, b) => a.at - b.at || compareText(a.id, b.id));
}

function holdSightings(entries: readonly Entry[], facts: readonly StoredPremiseFact[]): HoldSighting[] {
  const sightings = [
    ...only(entries, '814_20').map((update) => ({
      at: timeOf(update),
      held: update.content.switchHold,
      reference: update.content.reference,
    })),
    ...facts.map(({ at, kind, id }) => ({ at, held: holdAfter[kind] ?? null, reference: id })),
  ];
  return sightings
    .filter((sighting): sighting is HoldSighting => sighting.held !== null)
    .sort((a, b) => a.at - b.at || compareText(a.reference, b.reference) || Number(a.held) - Number(b.held));
}

export function derivePremise(
  esiId: string,
  orders: readonly OrderSummary[],
  entries: readonly Entry[],
): PremiseState {
  // Most premises have nothing but orders.
  if (entries.length === 0) {
    return { esiId, orders, entries, facts: [], power: derivePower(orders, []), holds: [] };
  }
  const facts = standingFacts(entries);
  const energized = factsOfKind({ facts }, 'energized').map(({ at }) => at);
  return {
    esiId,
    orders,
    entries,
    facts,
    power: derivePower(orders, energized),
    holds: holdSightings(entries, facts),
  };
}
