import { createActor } from 'xstate';
import { expect, it } from 'vitest';
import { premise } from '../../src/index.js';

it.each([
  ['disconnect.sent disconnect.completed payment.received', 'off', 'due'],
  ['disconnect.sent disconnect.completed payment.received reconnect.sent reconnect.cancelled', 'off', 'due'],
  [
    'disconnect.sent reconnect.sent reconnect.failed',
    { mayBeOff: 'disconnectUnanswered' },
    'disconnectStillLive',
  ],
  ['disconnect.sent reconnect.sent reconnect.completed disconnect.completed', 'off', 'stranded'],
  ['disconnect.sent reconnect.sent power.confirmed disconnect.completed', 'off', 'onItsWay'],
  ['disconnect.sent customer.movedIn disconnect.completed', 'off', 'stranded'],
  ['reconnect.sent reconnect.failed', { mayBeOff: 'disconnectUnknown' }, 'reconnectFailed'],
])('runs as a plain actor: %s', (types, power, owed) => {
  const actor = createActor(premise).start();
  for (const type of types.split(' ')) actor.send({ type });
  expect(actor.getSnapshot().value).toMatchObject({ power, owed });
});
