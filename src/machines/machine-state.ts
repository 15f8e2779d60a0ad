import {
  initialTransition,
  transition,
  type AnyMachineSnapshot,
  type AnyStateMachine,
  type StateValue,
} from 'xstate';
import { machines, type MachineInUse } from './catalog.js';
import type { CrossingEvent, CrossingTag } from './crossing.js';
import type { InvoiceEvent, OrderEvent } from './events.js';
import type { HoldEvent, HoldTag } from './hold.js';
import type { NonPayDisconnectInput } from './non-pay-disconnect.js';
import type { OwedEvent } from './owed.js';
import type { PairEvent } from './pair.js';
import type { RegistrationEvent, RegistrationTag } from './registration.js';
import type { ServiceEvent, ServiceTag } from './service.js';

export type MachineEvent =
  | OrderEvent
  | PairEvent
  | InvoiceEvent
  | OwedEvent
  | CrossingEvent
  | HoldEvent
  | ServiceEvent
  | RegistrationEvent;
export type EventType = MachineEvent['type'];

type OrderTag = 'overdue' | 'notOnFriday' | 'conflict' | 'reconnectPending' | 'unopposed';

export interface Step {
  next: MachineState;
  /** False if the machine dropped the event. */
  handled: boolean;
}

/** The innermost states that a machine is in, such as `pending.overdue`. Each parallel region has one. */
export function leavesOf(value: StateValue): string[] {
  if (typeof value === 'string') return [value];
  return Object.entries(value).flatMap(([name, child]) =>
    leavesOf(child ?? '').map((leaf) => `${name}.${leaf}`),
  );
}

export const pathOf = (value: StateValue): string => leavesOf(value).join(' ');

/**
 * A machine in one state. Contexts are finite and events carry at most a reason code, so XState's answer for each
 * state and event is asked for once and remembered.
 */
export class MachineState {
  private static readonly known = new Map<string, MachineState>();

  /** Such as `pending.overdue`. */
  readonly path: string;
  /** The top-level state. */
  readonly status: string;
  private readonly steps = new Map<string, Step>();

  private constructor(
    private readonly machine: AnyStateMachine,
    readonly snapshot: AnyMachineSnapshot,
  ) {
    this.path = pathOf(snapshot.value as StateValue);
    this.status = this.path.split('.')[0] ?? '';
  }

  static initial(name: MachineInUse, input?: NonPayDisconnectInput): MachineState {
    const key = input ? `${name} ${input.fridayAuthorized} ${input.fridayFlagAppliesTo}` : name;
    let state = MachineState.known.get(key);
    if (!state) {
      const machine: AnyStateMachine = machines[name];
      const [snapshot] = initialTransition(machine, input) as [AnyMachineSnapshot, unknown];
      MachineState.known.set(key, (state = MachineState.of(machine, snapshot)));
    }
    return state;
  }

  private static of(machine: AnyStateMachine, snapshot: AnyMachineSnapshot): MachineState {
    const key = JSON.stringify([machine.id, snapshot.value, snapshot.context]);
    const state = MachineState.known.get(key) ?? new MachineState(machine, snapshot);
    MachineState.known.set(key, state);
    return state;
  }

  step(given: EventType | MachineEvent): Step {
    const key = typeof given === 'string' ? given : JSON.stringify(given);
    let step = this.steps.get(key);
    if (!step) {
      const event = typeof given === 'string' ? { type: given } : given;
      const [snapshot] = transition(this.machine, this.snapshot, event) as [AnyMachineSnapshot, unknown];
      step = { next: MachineState.of(this.machine, snapshot), handled: this.snapshot.can(event) };
      this.steps.set(key, step);
    }
    return step;
  }

  after(events: readonly (EventType | MachineEvent)[]): MachineState {
    return events.reduce<MachineState>((state, event) => state.step(event).next, this);
  }

  can(type: EventType): boolean {
    return this.step(type).handled;
  }

  hasTag(tag: OrderTag | CrossingTag | HoldTag | ServiceTag | RegistrationTag): boolean {
    return this.snapshot.tags.has(tag);
  }
}
