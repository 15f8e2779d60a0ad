import { assign, setup } from 'xstate';

/** What happens to a disconnect and its reconnects. Work is reported in the order in which it was done. */
export type PairEvent =
  | { type: 'disconnect.completed' }
  /** Rejected, unexecutable, cancelled, or in need of a permit. */
  | { type: 'disconnect.unworked' }
  | { type: 'reconnect.sent' }
  | { type: 'reconnect.completed' }
  | { type: 'reconnect.rejected' }
  /** Unexecutable, or in need of a permit. */
  | { type: 'reconnect.unexecutable' }
  | { type: 'reconnect.cancelled' }
  /** Power came back some other way. */
  | { type: 'power.restored' };

/** A disconnect and its reconnects, taken one at a time: each is sent and ends before the next is sent. */
export const pair = setup({
  types: {
    context: {} as { reconnectFailed: boolean; disconnectStopped: boolean },
    events: {} as PairEvent,
    tags: {} as 'reconnectPending' | 'unopposed',
  },
  actions: {
    rememberFailure: assign({ reconnectFailed: true }),
    rememberStop: assign({ reconnectFailed: true, disconnectStopped: true }),
  },
  guards: {
    reconnectFailed: ({ context }) => context.reconnectFailed,
    disconnectStopped: ({ context }) => context.disconnectStopped,
  },
}).createMachine({
  id: 'pair',
  context: { reconnectFailed: false, disconnectStopped: false },
  initial: 'threatened',
  states: {
    threatened: {
      description: 'The disconnect is pending',
      initial: 'unopposed',
      states: {
        unopposed: {
          tags: 'unopposed',
          on: {
            'reconnect.sent': 'stopping',
            'disconnect.completed': '#pair.disconnected.unopposed',
            'disconnect.unworked': '#pair.unworked',
          },
        },
        stopping: {
          tags: 'reconnectPending',
          on: {
            'reconnect.rejected': { target: 'stillLive', actions: 'rememberFailure' },
            'reconnect.unexecutable': { target: 'stopped', actions: 'rememberStop' },
            'reconnect.completed': { target: 'stopped', actions: 'rememberStop' },
            'reconnect.cancelled': [
              { guard: 'reconnectFailed', target: 'stillLive' },
              { target: 'unopposed' },
            ],
            'disconnect.completed': '#pair.disconnected.reconnecting',
          },
        },
        stillLive: {
          description: 'The reconnect was rejected, so the TDSP will still work the disconnect',
          // A duplicate that fails does not undo the reconnect that got through.
          always: { guard: 'disconnectStopped', target: 'stopped' },
          on: { 'reconnect.sent': 'stopping' },
        },
        stopped: {
          description: "The TDSP has dealt with the reconnect, and the disconnect's answer is on its way",
          on: { 'reconnect.sent': 'stopping' },
        },
      },
      // A crew can work a disconnect after its reconnect has closed.
      on: { 'disconnect.completed': 'disconnected.stranded', 'disconnect.unworked': 'averted' },
    },
    disconnected: {
      initial: 'unopposed',
      states: {
        unopposed: { tags: 'unopposed', on: { 'reconnect.sent': 'reconnecting' } },
        reconnecting: {
          tags: 'reconnectPending',
          on: {
            'reconnect.completed': '#pair.restored',
            'reconnect.rejected': { target: 'stranded', actions: 'rememberFailure' },
            'reconnect.unexecutable': { target: 'stranded', actions: 'rememberFailure' },
            'reconnect.cancelled': [
              { guard: 'reconnectFailed', target: 'stranded' },
              { target: 'unopposed' },
            ],
          },
        },
        stranded: {
          description: 'The power is off, a reconnect was sent, and none is pending',
          on: { 'reconnect.sent': 'reconnecting' },
        },
      },
      on: { 'power.restored': 'restored' },
    },
    restored: { description: 'The power went off and came back' },
    averted: { description: 'A reconnect was sent, and the power never went off' },
    unworked: { description: 'The disconnect ended by itself, and the power never went off' },
  },
});
