import type { OrderRequest } from '../edi/messages.js';
import { machineNameFor, type MachineInUse } from '../machines/catalog.js';
import type { OrderEvent } from '../machines/events.js';
import { MachineState, type EventType } from '../machines/machine-state.js';
import type { NonPayDisconnectInput } from '../machines/non-pay-disconnect.js';
import type { PairEvent } from '../machines/pair.js';
import { disconnectsUndoneBy, mustCiteDisconnect, purposes } from '../market/purposes.js';
import { deliverableEvents, transitionsTaken, waysToEachState, type MayFollow } from './models.js';
import { PairScript } from './pair-script.js';
import { Script, type ScriptedOrder } from './script.js';

/** A path before it has its references. */
export interface Plot {
  name: string;
  /** Whether it is the shortest way to a state, and so worth shuffling and repeating too. */
  reachesNewState: boolean;
  write: (serial: number) => Script;
}

interface Subject {
  name: string;
  purpose: string;
  tdsp?: string;
  fields?: Partial<OrderRequest>;
}

/** The disconnects between them take each side of each guard on the Friday flag. */
const subjects: readonly Subject[] = [
  { name: 'reread', purpose: 'RD002' },
  { name: 'dnp', purpose: 'DC001' },
  { name: 'dnpOnFriday', purpose: 'DC001', fields: { fridayAuthorized: true } },
  { name: 'tampering', purpose: 'DC005', tdsp: 'CenterPoint' },
  { name: 'rnp', purpose: 'RC001' },
  { name: 'hold', purpose: 'SH001' },
];

/** What a partner should not send, tried wherever the machine would drop it from one of these statuses. */
const strayEvents: Readonly<Record<string, readonly OrderEvent['type'][]>> = {
  pending: ['response.accept', 'change.accepted', 'cancel.accepted', 'cancel.misanswered'],
  completed: ['response.reject', 'response.unexecutable', 'transmission.rejected'],
  rejected: ['response.unexecutable'],
  unexecutable: ['response.reject'],
};

interface Walk {
  events: EventType[];
  reachesNewState: boolean;
}

/** The shortest walk that ends in each transition from each state. */
function walksThrough(
  machine: MachineInUse,
  input?: NonPayDisconnectInput,
  mayFollow: MayFollow = (state, type) => state.can(type),
): Walk[] {
  const initial = MachineState.initial(machine, input);
  const [states, edges, statuses] = [new Set([initial.path]), new Set<string>(), new Set<string>()];
  const isNew = (seen: Set<string>, key: string): boolean => seen.size < seen.add(key).size;
  const walks: Walk[] = [{ events: [], reachesNewState: true }];
  for (const way of waysToEachState(machine, input, mayFollow)) {
    const state = initial.after(way);
    const strays = isNew(statuses, state.status) ? (strayEvents[state.status] ?? []) : [];
    const stepsSoFar = transitionsTaken(machine, way, input).length;
    for (const type of new Set([
      ...deliverableEvents(machine).filter((event) => mayFollow(state, event)),
      ...strays,
    ])) {
      const events = [...way, type];
      const edge = [state.path, type, ...transitionsTaken(machine, events, input).slice(stepsSoFar)].join();
      if (isNew(edges, edge)) {
        walks.push({ events, reachesNewState: isNew(states, state.step(type).next.path) });
      }
    }
  }
  return walks;
}

/** Opens an order. A reconnect that must cite a disconnect has one, worked already. */
function openOrder(script: Script, { purpose, fields }: Subject): ScriptedOrder {
  const [undone] = mustCiteDisconnect(purpose) ? (disconnectsUndoneBy[purpose] ?? []) : [];
  if (!undone) return script.open(purpose, fields);
  const disconnect = script.open(undone);
  script.send(disconnect, 'response.complete');
  return script.open(purpose, { ...fields, cites: disconnect.request.reference });
}

function writeOrder(serial: number, subject: Subject, events: readonly EventType[]): Script {
  const script = new Script(serial, subject);
  const order = openOrder(script, subject);
  // An amendment that is answered late was still sent while the order was pending.
  for (const type of events) {
    const [, action] = /^(change|cancel)\.(?!requested)/.exec(type) ?? [];
    if (action) script.send(order, action === 'change' ? 'change.requested' : 'cancel.requested');
  }
  for (const type of events) script.send(order, type as OrderEvent['type']);
  return script;
}

/** `cancel.accepted` as `cancelAccepted`, for a path's name. */
export const wordFor = (event: string): string =>
  event.replace(/\.(.)/, (_, letter: string) => letter.toUpperCase());

const nameOf = (subject: string, events: readonly string[]): string =>
  [subject, ...events.map((type) => wordFor(type.replace(/^response\./, '')))].join('-');

function orderPlots(subject: Subject): Plot[] {
  const { input } = openOrder(new Script(0, subject), subject);
  return walksThrough(machineNameFor(subject.purpose), input).map(({ events, reachesNewState }) => ({
    name: nameOf(subject.name, events),
    reachesNewState,
    write: (serial) => writeOrder(serial, subject, events),
  }));
}

/** One reconnect at a time, one answer to each order, and nothing after the end. Premise histories have the rest. */
function followsInTurn(state: MachineState, type: EventType): boolean {
  if (state.status !== 'threatened' && state.status !== 'disconnected') return false;
  if (type.startsWith('disconnect')) return state.status === 'threatened';
  return state.hasTag('reconnectPending') !== (type === 'reconnect.sent');
}

function pairPlots(): Plot[] {
  // Whatever became of a reconnect, the crew may still work the disconnect after it.
  const walks = walksThrough('pair', undefined, followsInTurn).flatMap((walk): Walk[] => {
    const mayBeWorked = followsInTurn(
      MachineState.initial('pair').after(walk.events),
      'disconnect.completed',
    );
    return mayBeWorked
      ? [
          walk,
          { events: [...walk.events, 'disconnect.completed'], reachesNewState: walk.events.length === 2 },
        ]
      : [walk];
  });
  const distinct = new Map(
    walks
      .sort((a, b) => Number(a.reachesNewState) - Number(b.reachesNewState))
      .map((walk) => [walk.events.join(), walk]),
  );
  return [...distinct.values()].map(({ events, reachesNewState }) => ({
    name: nameOf('pair', events),
    reachesNewState,
    write(serial) {
      const script = new PairScript(serial);
      for (const type of events) script.happen(type as PairEvent['type']);
      return script;
    },
  }));
}

function purposePlot(purpose: string): Plot {
  const write = (serial: number): Script => {
    const script = writeOrder(serial, { name: purpose, purpose }, ['response.complete']);
    script.topics.add('purposes');
    return script;
  };
  return { name: `purpose-${purpose}`, reachesNewState: false, write };
}

/** A reference is text: an answer to 0012 is none to 12. */
const leadingZeros: Plot = {
  name: 'reread-leadingZeros',
  reachesNewState: false,
  write(serial) {
    const script = new Script(serial);
    const [first] = [`00${serial}`, `${serial}`].map((reference) => script.open('RD002', { reference }));
    if (first) script.send(first, 'response.complete');
    return script;
  },
};

export const allPlots = (): Plot[] => [
  ...subjects.flatMap(orderPlots),
  ...pairPlots(),
  ...Object.keys(purposes).map(purposePlot),
  leadingZeros,
];
