import { pathToStateValue, type ContextFrom } from 'xstate';
import type { OrderRequest } from '../../../edi/messages.js';
import { MachineState } from '../../../machines/machine-state.js';
import { pair } from '../../../machines/pair.js';
import { centralDate, centralInstant, centralTime } from '../../../market/central-time.js';
import { addDays, hour, minute, type Instant } from '../../../market/dates.js';
import {
  describePurpose,
  disconnectsUndoneBy,
  holdRequestedBy,
  isNonPayDisconnect,
} from '../../../market/purposes.js';
import { inTimeOrder, type HistoryEntry } from '../../../rules/family/history.js';
import type { OrderDetail } from '../../../rules/orders/order-detail.js';
import type { Premise } from '../../../rules/premise/premise.js';
import { cannotPlay, type Opening } from './opening.js';
import { offersFor } from './order-moves.js';
import { Sandbox } from './sandbox.js';

/** Each page plays every move again, so their number is what bounds its work. */
export const mostMoves = 40;

/** Something that can happen next. */
export interface Move {
  /** How the URL names it. */
  id: string;
  label: string;
  /** The heading that it is listed under. */
  group: string;
  make(): unknown;
}

/** Where a play stands. */
export interface Position {
  now: Instant;
  /** The order that moved last. */
  order: OrderDetail;
  premise: Premise;
  /** Of every order at the premise, and of the premise itself. */
  history: HistoryEntry[];
  moves: Move[];
}

function clockMoves(sandbox: Sandbox): Move[] {
  const { now } = sandbox;
  const daysOn = (days: number): Instant => centralInstant(addDays(centralDate(now), days), centralTime(now));
  return Object.entries({ hour: now + hour, day: daysOn(1), week: daysOn(7) }).map(([unit, to]) => ({
    id: unit,
    label: `+1 ${unit}`,
    group: 'Move the clock',
    make: () => (sandbox.now = to),
  }));
}

function takesReconnect(state: string): boolean {
  const context = MachineState.initial('pair').snapshot.context as ContextFrom<typeof pair>;
  return pair
    .resolveState({ value: pathToStateValue(state.split('.')), context })
    .can({ type: 'reconnect.sent' });
}

function premiseMoves(sandbox: Sandbox, { pairs, history, esiId }: Premise, opener: OrderRequest): Move[] {
  const moves: Move[] = [];
  const add = (id: string, label: string, make: () => unknown): void =>
    void moves.push({ id, label, group: 'At the premise', make });
  const record = (kind: 'payment' | 'planPaid', label: string): void => {
    if (history.some(({ type }) => type === 'fact')) return;
    add(kind, label, () => sandbox.book.record({ kind, esiId, at: new Date(sandbox.now) }));
  };
  if (isNonPayDisconnect(opener.purpose)) record('payment', 'The customer pays');
  if (holdRequestedBy(opener.purpose)) record('planPaid', 'The plan is paid off');
  for (const { disconnect, state } of pairs) {
    const undone = sandbox.requests.find(({ reference }) => reference === disconnect)?.purpose ?? '';
    const [purpose] = Object.entries(disconnectsUndoneBy).find(([, kinds]) => kinds.includes(undone)) ?? [];
    if (purpose && takesReconnect(state)) {
      add('reconnect', 'Send a reconnect', () => sandbox.request(purpose, disconnect));
    }
  }
  return moves;
}

async function positionOf(
  sandbox: Sandbox,
  opener: OrderRequest,
  made: readonly string[] = [],
): Promise<Position> {
  const { book, esiId, now } = sandbox;
  const originals = sandbox.requests.filter(({ action }) => action === 'original');
  // The opening order and the latest reconnect are in play. Others are only shown.
  const inPlay = [opener, originals.at(-1)];
  const orders: OrderDetail[] = [];
  const moves: Move[] = [];
  for (const original of new Set([opener, ...originals])) {
    const { reference, purpose } = original;
    const order = (await book.order(reference, { edi: true })) as OrderDetail;
    orders.push(order);
    for (const { event, label, message } of inPlay.includes(original)
      ? offersFor(sandbox, original, order)
      : []) {
      const group = `${describePurpose(purpose)} ${reference}`;
      moves.push({ id: `${reference}.${event}`, label, group, make: () => sandbox.send(message) });
    }
  }
  const premise = (await book.premise(esiId)) as Premise;
  const movedLast = made.findLast((id) => id === 'reconnect' || id.includes('.'));
  const history = [
    ...orders.flatMap((order) => order.history),
    ...premise.history.filter(({ type }) => type === 'fact'),
  ];
  return {
    now,
    order:
      (movedLast === 'reconnect'
        ? orders.at(-1)
        : orders.find(({ reference }) => movedLast?.startsWith(`${reference}.`))) ??
      (orders[0] as OrderDetail),
    premise,
    history: inTimeOrder(history.map((entry) => sandbox.withTime(entry))),
    moves: [...clockMoves(sandbox), ...moves, ...premiseMoves(sandbox, premise, opener)],
  };
}

/** Plays the moves from the start, in a fresh book. */
export async function play(opening: Opening, made: readonly string[]): Promise<Position> {
  if (made.length > mostMoves) throw cannotPlay(`A play has at most ${mostMoves} moves.`);
  const sandbox = new Sandbox(opening);
  const opener = await sandbox.open();
  for (const id of made) {
    // Two things never happen in the same minute, so the timeline shows which came first.
    if (!clockMoves(sandbox).some((move) => move.id === id)) sandbox.now += minute;
    const move = (await positionOf(sandbox, opener)).moves.find((candidate) => candidate.id === id);
    if (!move) throw cannotPlay(`"${id}" is not possible at that point.`);
    await move.make();
  }
  return positionOf(sandbox, opener, made);
}
