import { and, assign, not, setup } from 'xstate';
import { stoppedItsDisconnect } from '../market/codes.js';

/** What happens to a disconnect and its reconnects. Work is reported in the order in which it was done. */
export type PairEvent =
  | { type: 'disconnect.completed' }
  /** Rejected, unexecutable, cancelled, or in need of a permit. */
  | { type: 'disconnect.unworked' }
  /** It has no answer, and the power was seen on after its answer was due. */
  | { type: 'disconnect.lapsed' }
  /** It has reached the TDSP only now, so no reconnect so far can have stopped it. */
  | { type: 'disconnect.leftLate' }
  | { type: 'reconnect.sent' }
  | { type: 'reconnect.completed' }
  | { type: 'reconnect.rejected' }
  /** Unexecutable, or in need of a permit. Any `code` but V005 means that the disconnect was not stopped. None is read as V005. */
  | { type: 'reconnect.unexecutable'; code?: string }
  | { type: 'reconnect.cancelled' }
  /** Power came back some other way. */
  | { type: 'power.restored' };

/** The count of pending reconnects stops here, so that the machine's graph can be walked. */
const mostCounted = 99;

const sent = (target: string) => ({ 'reconnect.sent': { target, actions: 'countSent' } }) as const;

/** A disconnect and any number of its reconnects. */
export const pair = setup({
  types: {
    context: {} as {
      pending: number;
      anySent: boolean;
      reconnectFailed: boolean;
      disconnectStopped: boolean;
    },
    events: {} as PairEvent,
    tags: {} as 'reconnectPending' | 'unopposed',
  },
  actions: {
    countSent: assign({ pending: ({ context }) => context.pending + 1, anySent: true }),
    countEnded: assign({ pending: ({ context }) => Math.max(0, context.pending - 1) }),
    rememberFailure: assign({ reconnectFailed: true }),
    forgetReconnects: assign({ pending: 0, reconnectFailed: true, disconnectStopped: false }),
    rememberStop: assign({ reconnectFailed: true, disconnectStopped: true }),
  },
  guards: {
    canCount: ({ context }) => context.pending < mostCounted,
    somePending: ({ context }) => context.pending > 0,
    anySent: ({ context }) => context.anySent,
    nonePending: not('somePending'),
    reconnectFailed: ({ context }) => context.reconnectFailed,
    disconnectStopped: ({ context }) => context.disconnectStopped,
    V005: and([
      'somePending',
      ({ event }) => !('code' in event) || (event.code ?? stoppedItsDisconnect) === stoppedItsDisconnect,
    ]),
    allFailed: and(['nonePending', 'reconnectFailed']),
    allCancelled: and(['nonePending', not('reconnectFailed')]),
  },
}).createMachine({
  id: 'pair',
  context: { pending: 0, anySent: false, reconnectFailed: false, disconnectStopped: false },
  initial: 'threatened',
  // A reconnect is counted wherever the disconnect stands, since a crew may work that however late.
  on: {
    'reconnect.sent': { guard: 'canCount', actions: 'countSent' },
    // A later report of work done outranks an earlier answer, so this needs none to be pending.
    'reconnect.completed': { guard: 'anySent', actions: ['countEnded', 'rememberStop'] },
    'reconnect.rejected': { guard: 'somePending', actions: ['countEnded', 'rememberFailure'] },
    'reconnect.unexecutable': [
      { guard: 'V005', actions: ['countEnded', 'rememberStop'] },
      { guard: 'somePending', actions: ['countEnded', 'rememberFailure'] },
    ],
    'reconnect.cancelled': { guard: 'somePending', actions: 'countEnded' },
  },
  states: {
    threatened: {
      description: 'The disconnect is pending',
      initial: 'unopposed',
      states: {
        unopposed: {
          description: 'No reconnect has been sent',
          tags: 'unopposed',
          always: { guard: 'disconnectStopped', target: 'stopped' },
          on: { ...sent('stopping'), 'disconnect.unworked': '#pair.unworked' },
        },
        stopping: {
          description: 'A reconnect is on its way to stop the disconnect',
          tags: 'reconnectPending',
          always: [
            { guard: 'allFailed', target: 'stillLive' },
            { guard: 'allCancelled', target: 'unopposed' },
          ],
        },
        stillLive: {
          description: 'The reconnect failed, so the TDSP may still work the disconnect',
          // A duplicate that fails does not undo the reconnect that got through.
          always: { guard: 'disconnectStopped', target: 'stopped' },
          on: sent('stopping'),
        },
        stopped: {
          description: "The TDSP has dealt with the reconnect, and the disconnect's answer is on its way",
          on: sent('stopping'),
        },
      },
      on: {
        'disconnect.completed': 'disconnected',
        'disconnect.unworked': 'averted',
        'disconnect.lapsed': 'lapsed',
        'disconnect.leftLate': { guard: 'anySent', target: '.stillLive', actions: 'forgetReconnects' },
      },
    },
    disconnected: {
      description: 'The disconnect was worked',
      initial: 'unopposed',
      states: {
        unopposed: {
          description: 'No reconnect has been sent',
          tags: 'unopposed',
          always: [
            { guard: 'somePending', target: 'reconnecting' },
            { guard: 'reconnectFailed', target: 'stranded' },
          ],
          on: sent('reconnecting'),
        },
        reconnecting: {
          description: 'A reconnect is on its way',
          tags: 'reconnectPending',
          always: [
            { guard: 'allFailed', target: 'stranded' },
            { guard: 'allCancelled', target: 'unopposed' },
          ],
        },
        stranded: {
          description: 'The power is off, a reconnect was sent, and none is pending',
          on: sent('reconnecting'),
        },
      },
      on: { 'reconnect.completed': { guard: 'anySent', target: 'restored' }, 'power.restored': 'restored' },
    },
    lapsed: {
      description: 'The disconnect was never answered, and the power was seen on after its answer was due',
      on: { 'disconnect.completed': 'disconnected', 'disconnect.unworked': 'unworked' },
    },
    restored: { description: 'The power went off and came back' },
    averted: {
      description: 'A reconnect was sent, and the power never went off',
      always: { guard: 'allCancelled', target: 'unworked' },
      on: { 'disconnect.completed': 'disconnected' },
    },
    unworked: {
      description: 'The disconnect ended by itself, and the power never went off',
      always: { guard: 'reconnectFailed', target: 'averted' },
      on: { ...sent('averted'), 'disconnect.completed': 'disconnected' },
    },
  },
});
