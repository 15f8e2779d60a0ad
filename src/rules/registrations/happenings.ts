import { startOfDay } from '../../market/central-time.js';
import type { Market, Tdsp } from '../../market/market.js';
import type { Happening, Move } from '../family/happening.js';
import { timeOf, type Entry } from '../journal/entry.js';
import { awaitedOf } from './awaited.js';
import { eventOfEntry, orderOf, readDateOf, type RegistrationEntry } from './entries.js';
import { registrationsIn, type RegistrationRun } from './registration-run.js';

/** The wires company that serves a registration's premise, if that can be told. */
export function tdspOfEntries(market: Market, entries: readonly RegistrationEntry[]): Tdsp | undefined {
  const named = entries.find(({ content }) => content.tdsp)?.content.tdsp;
  return named ? market.tdsp(named.duns) : market.tdspServing(entries[0]?.content.esiId ?? '');
}

const switchRestoresPower = (tdsp: Tdsp | undefined): boolean =>
  tdsp !== undefined && (tdsp.standardSwitchRestoresPower ?? true);

function moveOf(market: Market, { kind, opening, entries }: RegistrationRun): Move['type'] {
  if (kind === 'moveOut') return 'customer.movedOut';
  if (kind === 'loss') return 'customer.switchedAway';
  const isStandardSwitch = kind === 'switch' && opening.content.service !== 'selfSelectedSwitch';
  return !isStandardSwitch || switchRestoresPower(tdspOfEntries(market, entries))
    ? 'customer.movedIn'
    : 'customer.switchedIn';
}

const readAt = (read: RegistrationEntry): Pick<Move, 'at' | 'reportedAt'> => ({
  at: startOfDay(readDateOf(read) ?? read.content.date),
  reportedAt: timeOf(read),
});

/** Only what holds for every kind of order that a read could complete. */
function happeningsOfStray(market: Market, entry: RegistrationEntry): Happening[] {
  if (eventOfEntry(entry) !== 'meter.read') return [];
  const { type, reference, retailer } = entry.content;
  const arrival = switchRestoresPower(tdspOfEntries(market, [entry]))
    ? 'customer.movedIn'
    : 'customer.switchedIn';
  const id = orderOf(entry) ?? reference;
  return [
    {
      type: type === '867_03' ? 'customer.left' : arrival,
      id,
      retailer: retailer?.duns ?? null,
      ...readAt(entry),
    },
  ];
}

function happeningsOfRun(market: Market, run: RegistrationRun): Happening[] {
  const { reference: id, retailer, kind, read, state, date, requestedAt: at, lastMove } = run;
  const messages = run.entries.flatMap(({ content }) => ('sender' in content ? [content] : []));
  const specialNeeds = messages.some((message) => message.specialNeeds);
  const happenings: Happening[] = messages.some(({ remoteMeter }) => remoteMeter)
    ? [{ type: 'meter.marked', id, at, isRemote: true }]
    : [];
  const hasEnded = !read && !state.hasTag('open');
  if (read) {
    const cutsPower = kind === 'moveOut' || undefined;
    happenings.push({ type: moveOf(market, run), id, retailer, cutsPower, ...readAt(read) });
  }
  if (kind === 'moveOut') {
    const [isCancelAsked, overdueAt] = [
      run.status === 'cancelPending',
      awaitedOf(market, run)?.dueAt ?? null,
    ];
    happenings.push({ type: 'moveOut.sent', id, at, retailer, date, isCancelAsked, overdueAt });
    if (hasEnded && lastMove) {
      happenings.push({ type: 'moveOut.dropped', id, at: Math.max(at, timeOf(lastMove.entry)) });
    }
    if (specialNeeds) happenings.push({ type: 'needs.added', id, at, isFromOrder: true });
  } else if (kind !== 'loss' && !hasEnded) {
    happenings.push({ type: 'arrival.expected', id, at, date, specialNeeds });
  }
  return happenings;
}

/** What the registrations among a premise's entries say happened there. */
export function happeningsOfRegistrations(market: Market, entries: readonly Entry[]): Happening[] {
  const { runs, unmatched } = registrationsIn(entries);
  // A final read that was billed again is one departure.
  const strays = new Map(
    unmatched
      .flatMap((entry) => happeningsOfStray(market, entry))
      .map((one) => [`${one.type} ${one.id}`, one]),
  );
  return [...runs.flatMap((run) => happeningsOfRun(market, run)), ...strays.values()];
}
