import { describe, expect, it } from 'vitest';
import { complete, reject, toEdi, unexecutable } from '../../src/testing/builders.js';
import { customer, esiId, fact, testBook } from '../support/book.js';

/** A sender claims D1 and stalls. The customer pays, and another sender holds D1 back. Each step takes a minute. */
async function after(steps) {
  const book = testBook();
  await book.request({
    ...customer,
    esiId,
    purpose: 'DC001',
    requestedDate: '2026-03-03',
    newReference: 'D1',
  });
  const [{ id }] = (await book.claimOutbox()).interchanges;
  book.at('2026-03-02T12:10');
  await book.record(fact('payment', '2026-03-02T12:05'));
  await book.send();
  for (const [index, step] of steps.split('; ').entries()) {
    const [verb, name] = step.split(' ');
    const time = `12:${20 + index}`;
    const answer = (message) => book.ingest(toEdi({ ...message, time: `${time}:00` }));
    book.at(`2026-03-02T${time}`);
    await {
      ask: () => book.reconnect({ esiId, newReference: name, confirmed: true }),
      send: () => book.send(),
      late: () => book.confirmOutbox(id),
      rejected: () => answer(reject(name, 'RWD', { date: '2026-03-02' })),
      stopped: () => answer(unexecutable(name, 'V005', { date: '2026-03-02' })),
      worked: () => answer(complete(name, `2026-03-02T${time}`)),
    }[verb]();
  }
  const { pairs, exceptions } = await book.premise(esiId);
  return [pairs[0].state, ...exceptions.map(({ kind }) => kind)].join('; ');
}

describe('a disconnect that was held back, and left all the same', () => {
  const stillLive = 'threatened.stillLive; disconnectStillLive';
  it.each([
    ['changes nothing before any reconnect', 'late', 'threatened.unopposed; reconnectDue'],
    ['nor while the reconnect is in the outbox', 'ask R1; late', 'threatened.unopposed; reconnectDue'],
    ['since that one leaves after it', 'ask R1; late; send', 'threatened.stopping'],
    ['and can stop it', 'ask R1; late; send; stopped R1', 'threatened.stopped'],
    ['is still live if the reconnect had left', 'ask R1; send; late', stillLive],
    ['even if that had come back V005', 'ask R1; send; stopped R1; late', stillLive],
    ['and while a second is only queued', 'ask R1; send; ask R2; late', stillLive],
    ['but not once the second has left', 'ask R1; send; ask R2; late; send', 'threatened.stopping'],
    [
      "which the first one's answer does not use up",
      'ask R1; send; ask R2; late; send; rejected R1',
      'threatened.stopping',
    ],
    ['as its own does', 'ask R1; send; ask R2; late; send; rejected R2', stillLive],
    [
      'is told of once, however often it is confirmed',
      'ask R1; send; late; ask R2; send; late',
      'threatened.stopping',
    ],
    [
      'had reached the TDSP in time if it is worked already',
      'worked D1; ask R1; send; late; rejected R1',
      'disconnected.stranded; stranded',
    ],
    ['so then its reconnect gives the power back', 'worked D1; ask R1; send; late; worked R1', 'restored'],
  ])('%s', async (_, steps, expected) => expect(await after(steps)).toBe(expected));
});
