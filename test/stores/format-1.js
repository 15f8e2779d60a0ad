import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { complete } from '../../src/testing/builders.js';
import { contentsOf, customer, testBook, wholeFeed } from '../support/book.js';

// The files in this folder were written by the release that made format 1. Never edit or regenerate them.
export const fixture = (name) => new URL(`../fixtures/format-1/${name}`, import.meta.url);
export const formatOneNow = JSON.parse(readFileSync(fixture('expected.json'), 'utf8')).now;
export const formatOneSql = () => readFileSync(fixture('postgres.sql'), 'utf8');

const withoutKind = (contents, kind) =>
  JSON.parse(JSON.stringify(contents), (key, value) =>
    key === 'exceptions' ? value.filter((one) => one.kind !== kind) : value,
  );

/** Format 1 missed a clearance whose reconnect had failed. */
const withoutNews = (contents) => withoutKind(contents, 'disconnectStillLive');

/** It also asked for a move-out after a switch, and did not know that a termination cuts the power. */
function corrected(released) {
  const contents = withoutKind(released, 'moveOutDue');
  contents.premises.find(({ esiId }) => esiId.endsWith('907')).disconnected = true;
  // Nor that a reconnect is against a doubled disconnect too.
  contents.premises.flatMap(({ pairs }) => pairs).find(({ disconnect }) => disconnect === 'X29').state =
    'threatened.stopping';
  // Nor that a standard reconnect is due on the day that it is sent.
  return JSON.parse(JSON.stringify(contents), (_, value) =>
    value?.kind === 'reconnectLate' && value.reference === 'X28'
      ? { ...value, dueAt: '2026-03-06T00:00:00-06:00' }
      : value,
  );
}

/** A later release may say more of an order, but no less, and must carry on where this one stopped. */
export async function expectFormatOne(store) {
  const {
    now,
    contents: released,
    feed,
    unconfirmed,
  } = JSON.parse(readFileSync(fixture('expected.json'), 'utf8'));
  const book = testBook({ store, now });
  const inBrief = (change) => JSON.stringify({ ...change, cursor: undefined });
  const contents = corrected(released);
  const changes = await wholeFeed(book);
  expect(changes.slice(0, feed.length).map(inBrief).sort()).toEqual(feed.map(inBrief).sort());
  expect(
    changes
      .slice(feed.length)
      .map(({ type, event, backfill }) => [event ?? type, backfill])
      .sort(),
  ).toEqual([
    ['cleared', true],
    ['power', true],
    ['raised', true],
  ]);
  expect(withoutNews(await contentsOf(book))).toMatchObject(contents);
  expect(await book.rebuild()).toMatchObject({ changes: 0 });
  expect(withoutNews(await contentsOf(book))).toMatchObject(contents);
  expect(await book.exceptions({ kind: 'disconnectStillLive' })).toMatchObject([{ reference: 'X22' }]);

  const retried = {
    ...customer,
    purpose: 'RD002',
    esiId: '10443720000000901',
    requestedDate: '2026-03-10',
    idempotencyKey: 'first',
  };
  expect(await book.request(retried)).toMatchObject({ outcome: 'duplicate', reference: 'Q1' });
  expect((await book.send()).interchanges).toMatchObject([
    { edi: unconfirmed },
    { controlNumber: 1003, references: ['Q4'] },
    { controlNumber: 1004, references: [] },
  ]);
  expect(await (await book.take(complete('Q1'))).statusOf('Q1')).toBe('completed');
}
