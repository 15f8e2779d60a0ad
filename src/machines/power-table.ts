import type { ContextFrom, StateValueFrom } from 'xstate';
import type { MachineState } from './machine-state.js';
import type { owed } from './owed.js';
import type { pair } from './pair.js';

type PathsOf<Value> = Value extends string
  ? Value
  : { [Name in keyof Value & string]: `${Name}.${PathsOf<Value[Name]>}` }[keyof Value & string];

export type PairState = PathsOf<StateValueFrom<typeof pair>>;
export type OwedState = PathsOf<StateValueFrom<typeof owed>>;

/** The exceptions that the table can name. */
export type PowerAlarm =
  | 'stranded'
  | 'disconnectStillLive'
  | 'reconnectLate'
  | 'reconnectDue'
  | 'disconnectBarred'
  | 'protectedWhileOff';

type Row = Readonly<Partial<Record<OwedState, PowerAlarm>>>;

const unlessWaivedOrGone = (alarm: PowerAlarm): Row => ({
  no: alarm,
  asked: alarm,
  paid: alarm,
  protected: alarm,
  cutWhileProtected: alarm,
  newCustomer: alarm,
  switchedAway: alarm,
});

/**
 * The exception that a disconnect shows, by the states of its `pair` and its `owed`. `reconnectLate` waits
 * for the TDSP's time to be up. A disconnect whose state has no row is over.
 */
export const powerTable: Readonly<Partial<Record<PairState, Row>>> = {
  'threatened.unopposed': {
    asked: 'reconnectDue',
    paid: 'reconnectDue',
    protected: 'disconnectBarred',
    newCustomer: 'disconnectStillLive',
  },
  'threatened.stopping': unlessWaivedOrGone('reconnectLate'),
  'threatened.stillLive': unlessWaivedOrGone('disconnectStillLive'),
  'disconnected.unopposed': {
    asked: 'reconnectDue',
    paid: 'reconnectDue',
    protected: 'protectedWhileOff',
    cutWhileProtected: 'disconnectBarred',
    newCustomer: 'stranded',
  },
  'disconnected.reconnecting': unlessWaivedOrGone('reconnectLate'),
  'disconnected.stranded': unlessWaivedOrGone('stranded'),
};

/** Once a reconnect has got through, another that is pending has nothing left to stop. */
export function rowOf({ path, snapshot }: MachineState): PairState {
  const { disconnectStopped } = snapshot.context as ContextFrom<typeof pair>;
  return path === 'threatened.stopping' && disconnectStopped ? 'threatened.stopped' : (path as PairState);
}
