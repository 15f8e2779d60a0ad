import { createActor, type AnyStateMachine } from 'xstate';
import { releasedMachines } from '../deprecated/catalog.js';
import type { PremiseEvent } from '../deprecated/events.js';
import type { MachineInUse, MachineName } from '../machines/catalog.js';
import { chartOf, describeTransition, type ChartTransition } from '../machines/chart.js';
import { MachineState, type EventType, type MachineEvent } from '../machines/machine-state.js';
import type { NonPayDisconnectInput } from '../machines/non-pay-disconnect.js';
import { pair, type PairEvent } from '../machines/pair.js';
import { stoppedItsDisconnect } from '../market/codes.js';

/** A machine with the events that it takes, as `xstate/graph` and `@xstate/test` want them. */
export interface Model {
  machine: AnyStateMachine;
  events: { type: string }[];
}

/** @param variants - Events that differ by their details. */
function modelOf(name: MachineName, variants: PremiseEvent[] = []): Model {
  const machine = releasedMachines[name];
  const types = new Set(chartOf(machine).transitions.flatMap(({ event }) => event ?? []));
  types.delete('*');
  return { machine, events: [...[...types].map((type) => ({ type })), ...variants] };
}

/** The names of the kit's paths follow from this order. */
const pairEvents: PairEvent['type'][] = [
  'disconnect.completed',
  'disconnect.unworked',
  'reconnect.sent',
  'reconnect.rejected',
  'reconnect.unexecutable',
  'reconnect.completed',
  'reconnect.cancelled',
  'power.restored',
  'disconnect.lapsed',
  'disconnect.leftLate',
];

/** Every machine as a model, for tests that walk it in a way of their own. */
export const models: Readonly<Record<MachineName, Model>> = {
  fieldOrder: modelOf('fieldOrder'),
  nonPayDisconnect: modelOf('nonPayDisconnect'),
  nonPayReconnect: modelOf('nonPayReconnect'),
  switchHold: modelOf('switchHold'),
  // One reconnect at a time. `pair` itself counts up to 99, which would make for a long walk.
  pair: {
    events: pairEvents.map((type) => ({ type })),
    machine: pair.provide({ guards: { canCount: ({ context }) => context.pending === 0 } }),
  },
  owed: modelOf('owed'),
  crossing: modelOf('crossing'),
  invoice: modelOf('invoice'),
  premise: modelOf('premise', [
    { type: 'disconnect.sent', afterPayment: true },
    { type: 'reconnect.failed', code: stoppedItsDisconnect },
  ]),
  hold: modelOf('hold'),
  service: modelOf('service'),
  registration: modelOf('registration'),
};

/** The events that EDI and the clock can bring about. The others happen inside a back end. */
export function deliverableEvents(name: MachineName): EventType[] {
  return models[name].events
    .map(({ type }) => type as EventType)
    .filter(
      (type) =>
        !['request.withdrawn', 'power.restored', 'disconnect.lapsed', 'disconnect.leftLate'].includes(type),
    );
}

/** Whether a walk may take an event from a state. */
export type MayFollow = (state: MachineState, type: EventType) => boolean;

/** The shortest way to each state, nearest first. */
export function waysToEachState(
  name: MachineInUse,
  input: NonPayDisconnectInput | undefined,
  mayFollow: MayFollow,
): EventType[][] {
  const ways = new Map<MachineState, EventType[]>([[MachineState.initial(name, input), []]]);
  for (const [state, way] of ways) {
    for (const type of deliverableEvents(name).filter((one) => mayFollow(state, one))) {
      const { next } = state.step(type);
      if (!ways.has(next)) ways.set(next, [...way, type]);
    }
  }
  return [...ways.values()];
}

export const nameOfTransition = (machine: MachineName, { from, to, event, guard }: ChartTransition): string =>
  `${machine}: ${from || 'any state'} --${[event, guard && `[${guard}]`].filter(Boolean).join(' ')}--> ${to ?? 'itself'}`;

/** The transitions that XState takes for some events, the eventless ones among them. */
export function transitionsTaken(
  name: MachineName,
  events: readonly (EventType | MachineEvent)[],
  input?: NonPayDisconnectInput,
): string[] {
  const taken: string[] = [];
  const actor = createActor(models[name].machine, {
    input,
    inspect(step) {
      if (step.type === '@xstate.microstep') {
        taken.push(...step._transitions.map((one) => nameOfTransition(name, describeTransition(one))));
      }
    },
  }).start();
  for (const event of events) actor.send(typeof event === 'string' ? { type: event } : event);
  return taken;
}
