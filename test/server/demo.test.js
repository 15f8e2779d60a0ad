import { expect, it, onTestFinished, vi } from 'vitest';
import { demoBook, startStandIn } from '../../src/server/for-demo.js';

it('has something in every list, and works a reconnect that is sent', async () => {
  const { book, now } = await demoBook();
  const lists = {
    exceptions: { kind: 'stranded' },
    premises: { powerOwed: true },
    orders: { status: 'pending' },
    registrations: {},
    invoices: { hasFindings: true },
    outbox: {},
  };
  for (const [list, filter] of Object.entries(lists)) {
    expect((await book.page(list, filter)).items, list).not.toEqual([]);
  }

  const [{ esiId }] = await book.exceptions({ kind: 'stranded' });
  await book.reconnect({ esiId });
  // Each look at this clock finds it a minute later, so the crew need not be waited for.
  let minutes = 0;
  const standIn = startStandIn(
    book,
    () => new Date(+now() + 60_000 * ++minutes),
    () => {},
  );
  onTestFinished(standIn.stop);

  await vi.waitFor(
    async () => expect(await book.premise(esiId)).toMatchObject({ power: 'on', exceptions: [] }),
    60_000,
  );
});
