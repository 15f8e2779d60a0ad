import {
  initialTransition,
  transition,
  type AnyMachineSnapshot,
  type AnyStateMachine,
  type StateValue,
} from 'xstate';
import { machines, type MachineName } from './catalog.js';
import type { InvoiceEvent, OrderEvent } from './events.js';
import type { NonPayDisconnectInput } from './non-pay-disconnect.js';
import type { PairEvent } from './pair.js';

export type EventType = (OrderEvent | PairEvent | InvoiceEvent)['type'];

export interface Step {
  next: MachineState;
  /** False if the machine dropped the event. */
  handled: boolean;
}

/** `pending.overdue`. None of our machines has parallel states. */
export function pathOf(value: StateValue): string {
  if (typeof value === 'string') return value;
  const [[name, child] = ['', '']] = Object.entries(value);
  return `${name}.${pathOf(child ?? '')}`;
}

/**
 * A machine in one state. Contexts are finite and events carry no data, so XState's answer for each
 * state and event is asked for once and remembered.
 */
export class MachineState {
  private static readonly known = new Map<string, MachineState>();

  /** Such as `pending.overdue`. */
  readonly path: string;
  /** The top-level state. */
  readonly status: string;
  private readonly steps = new Map<EventType, Step>();

  private constructor(
    private readonly machine: AnyStateMachine,
    readonly snapshot: AnyMachineSnapshot,
  ) {
    this.path = pathOf(snapshot.value as StateValue);
    this.status = this.path.split('.')[0] ?? '';
  }

  static initial(name: MachineName, input?: NonPayDisconnectInput): MachineState {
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

  step(type: EventType): Step {
    let step = this.steps.get(type);
    if (!step) {
      const [snapshot] = transition(this.machine, this.snapshot, { type }) as [AnyMachineSnapshot, unknown];
      const next = MachineState.of(this.machine, snapshot);
      step = { next, handled: this.snapshot.can({ type }) };
      this.steps.set(type, step);
    }
    return step;
  }

  after(types: readonly EventType[]): MachineState {
    return types.reduce<MachineState>((state, type) => state.step(type).next, this);
  }

  can(type: EventType): boolean {
    return this.step(type).handled;
  }

  hasTag(tag: 'overdue' | 'notOnFriday' | 'conflict' | 'reconnectPending' | 'unopposed'): boolean {
    return this.snapshot.tags.has(tag);
  }
}
