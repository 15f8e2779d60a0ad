import { parseInstant } from '../../market/central-time.js';
import { holdRequestedBy } from '../../market/purposes.js';
import { is } from '../journal/entry.js';
import { keys } from '../journal/keys.js';
import type { PremiseRun } from '../premise/premise-run.js';
import { isOfRegistration, kindOpenedBy, orderOf, sideOf } from '../registrations/entries.js';
import type { Line } from './lines.js';

// An order, its answers and its deadlines are the customer's whom it was for, whatever their dates. A move-in is
// asked for before its customer comes, and a hold is removed after its customer has gone.

/** The number of someone who asked to come, and has not. */
export const nobody = 0;

const clues = ['name', 'account'] as const;
type Clue = (typeof clues)[number];

/** Lines that are one customer's together. */
interface Matter extends Partial<Record<Clue, string>> {
  lines: Line[];
  /** Who lived there when it began. */
  resident: number;
  /** Whose it is by a move, which outranks every clue. */
  mover?: number;
  /** Whether it asks for a customer to come who has not. */
  isHopeful?: boolean;
  /** Whether it is of a kind that is left over from the last customer. */
  mayBeLeftOver?: boolean;
}

/** A move comes after all that is surely earlier, and so before whatever tells of it. */
function withArrivals(lines: readonly Line[], arrivals: readonly Line[]): Line[] {
  const all = [...lines];
  for (const arrival of arrivals) {
    const isEarlier = ({ date, at }: Line): boolean =>
      date < arrival.date || (at !== null && Date.parse(at) < Date.parse(arrival.at ?? at));
    all.splice(all.findLastIndex(isEarlier) + 1, 0, arrival);
  }
  return all;
}

const nameIn = (edi = ''): string | undefined =>
  /^N1(.)8R\1(.*?)(?:\1|$)/m
    .exec(edi)?.[2]
    ?.toUpperCase()
    .match(/[\p{L}\d]+/gu)
    ?.sort()
    .join(' ');

export const accountOf = ({ entry }: Line): string | undefined =>
  entry && (is(entry, 'fact') ? entry.content.account : entry.meta.dispatch?.account);

function keyOf(line: Line, gains: ReadonlySet<string | null>, losses: ReadonlySet<string | null>): unknown {
  const { order, entry, type, reference } = line;
  if (order) return `order ${order}`;
  if (entry && is(entry, '650_02')) return `order ${entry.content.cites}`;
  if (entry && isOfRegistration(entry) && orderOf(entry) !== null) {
    // One reference can both lose us a customer and gain us the next.
    const side =
      sideOf(entry.content.type) ??
      (losses.has(orderOf(entry)) && !gains.has(orderOf(entry)) ? 'loss' : 'gain');
    return `${side} ${orderOf(entry)}`;
  }
  return type === 'fact' || type === 'retraction' ? `fact ${reference}` : line;
}

/** Says whose each line of a premise's story is. */
export class Owners {
  readonly lines: readonly Line[];
  /** How many customers the book knows of. */
  readonly count: number;
  private readonly residents = new Map<Line, number>();
  private readonly owners = new Map<Line, number>();
  /** By clue, the customers who are known by each value. */
  private readonly known: Record<Clue, Map<string, number[]>> = { name: new Map(), account: new Map() };

  constructor(run: PremiseRun, lines: readonly Line[], arrivals: readonly Line[]) {
    this.lines = withArrivals(lines, arrivals);
    let resident = this.lines[0]?.type === 'customer' ? 0 : 1;
    for (const line of this.lines) this.residents.set(line, line.type === 'customer' ? ++resident : resident);
    this.count = Math.max(1, resident);

    const matters = this.mattersOf(run, arrivals);
    for (const matter of matters) if (matter.mover !== undefined) this.learn(matter, matter.mover, true);
    for (const matter of matters) {
      if (matter.mover === undefined && !matter.isHopeful) this.learn(matter, matter.resident, false);
    }
    const isEmpty =
      matters.every(({ isHopeful }) => isHopeful) && new Set(matters.map(({ name }) => name)).size === 1;
    for (const matter of matters) {
      const owner = matter.mover ?? (isEmpty ? matter.resident : this.ownerByClues(matter));
      for (const line of matter.lines) this.owners.set(line, owner);
    }
  }

  of(line: Line): number {
    return this.owners.get(line) ?? nobody;
  }

  /** Whose a deadline is: its order's or its fact's, or else the one's who lived there when it began. */
  ofDeadline({ reference, since }: { reference: string | null; since: string }): number {
    const own =
      reference === null
        ? undefined
        : this.lines.find((line) => (line.order ?? line.reference) === reference);
    const last = this.lines.findLast(
      ({ type, at }) => type === 'customer' && Date.parse(at ?? '') <= Date.parse(since),
    );
    return own ? this.of(own) : last ? this.of(last) : 1;
  }

  private mattersOf({ disconnects, timeline }: PremiseRun, arrivals: readonly Line[]): Matter[] {
    const registrations = this.lines.flatMap(({ entry }) =>
      entry && isOfRegistration(entry) && kindOpenedBy(entry.content.type) ? [entry] : [],
    );
    const [gains, losses] = (['gain', 'loss'] as const).map(
      (side) => new Set(registrations.filter(({ content }) => sideOf(content.type) === side).map(orderOf)),
    ) as [Set<string | null>, Set<string | null>];
    const matters = new Map<unknown, Matter>();
    for (const line of this.lines) {
      const key = keyOf(line, gains, losses);
      const matter = matters.get(key) ?? {
        lines: [],
        resident: this.residents.get(line) ?? 1,
        isHopeful: String(key).startsWith('gain '),
      };
      const account = accountOf(line);
      matter.lines.push(line);
      matter.name ??= nameIn(line.edi);
      matter.account ??= account && keys.account(account);
      matter.mayBeLeftOver ||=
        line.entry && is(line.entry, '650_01') && holdRequestedBy(line.entry.content.purpose) === false;
      matters.set(key, matter);
    }
    const assign = (
      kinds: readonly string[],
      { id, otherId }: { id: string; otherId?: string },
      mover: number,
    ): void => {
      for (const key of kinds.flatMap((kind) => [`${kind} ${id}`, `${kind} ${otherId}`])) {
        Object.assign(matters.get(key) ?? {}, { mover });
      }
    };
    let resident = 1;
    for (const moment of timeline) {
      const line = arrivals.find(
        ({ arrival, at }) => arrival === moment || (!arrival && parseInstant(at ?? '') === moment.at),
      );
      resident = (line && this.residents.get(line)) ?? resident;
      if (line?.arrival) assign(['gain', 'fact'], line.arrival, resident);
      else if (['customer.movedOut', 'customer.switchedAway'].includes(moment.type)) {
        assign(['fact'], moment, resident);
      }
    }
    for (const { order, arrival } of disconnects.byOrder.values()) {
      if (arrival) Object.assign(matters.get(`order ${order.reference}`) ?? {}, { mayBeLeftOver: true });
    }
    return [...matters.values()];
  }

  /** A name or an account is the customer's who came with it, or else the first's under whom it was seen. */
  private learn(matter: Matter, customer: number, isSure: boolean): void {
    for (const clue of clues) {
      const value = matter[clue];
      const customers = this.known[clue].get(value ?? '');
      if (value !== undefined && (isSure || !customers)) {
        this.known[clue].set(value, [...(customers ?? []), customer]);
      }
    }
  }

  private ownerByClues(matter: Matter): number {
    const { resident, isHopeful, mayBeLeftOver } = matter;
    const suspects = clues.flatMap((clue) => {
      const customers = this.known[clue].get(matter[clue] ?? '') ?? [];
      const owner = customers.includes(resident)
        ? resident
        : (customers.findLast((one) => one < resident) ?? customers[0]);
      // Two customers can share a name, so it tells only where the resident is known by one.
      const tells = [...this.known[clue].values()].some((some) => some.includes(resident));
      return owner === undefined ? [] : [{ owner, tells }];
    });
    const told =
      suspects.find(({ tells }) => tells) ?? (mayBeLeftOver || isHopeful ? suspects[0] : undefined);
    return told?.owner ?? (isHopeful ? nobody : resident);
  }
}
