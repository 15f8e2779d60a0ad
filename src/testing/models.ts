import { createActor, type AnyStateMachine } from 'xstate';
import { getShortestPaths } from 'xstate/graph';
import { machines, type MachineName } from '../machines/catalog.js';
import { chartOf, describeTransition, type ChartTransition } from '../machines/chart.js';
import type { EventType } from '../machines/machine-state.js';
import type { NonPayDisconnectInput } from '../machines/non-pay-disconnect.js';

/** A machine with the events that it takes, as `xstate/graph` and `@xstate/test` want them. */
export interface Model {
  machine: AnyStateMachine;
  events: { type: string }[];
}

function modelOf(name: MachineName): Model {
  const types = new Set(chartOf(name).transitions.flatMap(({ event }) => event ?? []));
  return { machine: machines[name], events: [...types].map((type) => ({ type })) };
}

/** Every machine as a model, for tests that walk it in a way of their own. */
export const models: Readonly<Record<MachineName, Model>> = {
  fieldOrder: modelOf('fieldOrder'),
  nonPayDisconnect: modelOf('nonPayDisconnect'),
  nonPayReconnect: modelOf('nonPayReconnect'),
  switchHold: modelOf('switchHold'),
  pair: modelOf('pair'),
  invoice: modelOf('invoice'),
};

/** The events that EDI and the clock can bring about. The others happen inside a back end. */
export function deliverableEvents(name: MachineName): EventType[] {
  return models[name].events
    .map(({ type }) => type as EventType)
    .filter((type) => type !== 'request.withdrawn' && type !== 'power.restored');
}

/** The shortest way to each state, nearest first. */
export function waysToEachState(name: MachineName, input?: NonPayDisconnectInput): EventType[][] {
  const events = deliverableEvents(name).map((type) => ({ type }));
  return getShortestPaths(models[name].machine, { events, input })
    .map(({ steps }) => steps.slice(1).map(({ event }) => (event as { type: EventType }).type))
    .sort((a, b) => a.length - b.length);
}

export const nameOfTransition = (machine: MachineName, { from, to, event, guard }: ChartTransition): string =>
  `${machine}: ${from || 'any state'} --${[event, guard && `[${guard}]`].filter(Boolean).join(' ')}--> ${to ?? 'itself'}`;

/** The transitions that XState takes for some events, the eventless ones among them. */
export function transitionsTaken(
  name: MachineName,
  events: readonly EventType[],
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
  for (const type of events) actor.send({ type });
  return taken;
}
