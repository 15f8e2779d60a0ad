import { setup } from 'xstate';

/** What gives a customer a claim to power, or takes it away. */
export type OwedEvent = {
  type:
    | 'payment.received'
    /** A bar is a protection, special needs or a weather moratorium. */
    | 'bar.began'
    /** The last one that was in force. */
    | 'bar.ended'
    | 'disconnect.completed'
    /** It is in the outbox, and has not left. */
    | 'reconnect.queued'
    | 'reconnect.sent'
    /** By a move-in or a switch. */
    | 'customer.arrived'
    | 'customer.movedOut'
    | 'customer.switchedAway'
    /** After a departure, a later order or usage shows that we have a customer there. */
    | 'customer.seen'
    /** A person has found that the power should stay off. */
    | 'resolution.notOwed';
};

const pays = { 'payment.received': 'paid' } as const;
const switchesAway = { 'customer.switchedAway': 'switchedAway' } as const;
const weAskForReconnect = { 'reconnect.queued': 'asked', 'reconnect.sent': 'no' } as const;

/** Why the customer should have power in spite of one disconnect. */
export const owed = setup({ types: { events: {} as OwedEvent } }).createMachine({
  id: 'owed',
  initial: 'no',
  on: { 'customer.arrived': '.newCustomer', 'customer.movedOut': '.gone', 'resolution.notOwed': '.waived' },
  states: {
    no: {
      description: 'Nothing speaks against the disconnect',
      on: { ...pays, 'bar.began': 'protected', 'reconnect.queued': 'asked', ...switchesAway },
    },
    asked: {
      description: 'We have asked for a reconnect, and it is in the outbox',
      on: { ...pays, 'bar.began': 'protected', ...switchesAway },
    },
    paid: { description: 'The customer has paid', on: switchesAway },
    protected: {
      description: 'A bar is in force, and the power was not cut under it',
      on: { ...pays, 'disconnect.completed': 'cutWhileProtected', 'bar.ended': 'no', ...switchesAway },
    },
    cutWhileProtected: { description: 'The power was cut while a bar was in force', on: pays },
    newCustomer: { description: 'The disconnect was meant for an earlier customer' },
    waived: {
      description: 'What came before gives no claim: a person said so, or it was for a customer who has gone',
      on: { ...pays, 'bar.began': 'protected', ...weAskForReconnect, ...switchesAway },
    },
    switchedAway: {
      description: 'The customer has another retailer. Only a reconnect that we sent still binds us.',
      on: { ...weAskForReconnect, 'customer.seen': 'no', 'resolution.notOwed': 'gone' },
    },
    gone: {
      description: 'We have no customer there',
      on: { ...weAskForReconnect, 'customer.seen': 'waived', 'resolution.notOwed': {} },
    },
  },
});
