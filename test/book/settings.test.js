import { expect, it } from 'vitest';
import { memoryStore, parseSettings } from '../../src/index.js';
import { openStoreOf } from '../../src/book/store-handle.js';
import { ordersTable } from '../../src/book/tables.js';
import { dnp, holdUpdate } from '../../src/testing/builders.js';
import { esiId, testBook } from '../support/book.js';

it.each([
  [{ retailor: {} }, 'retailor: there is no such key. Did you mean "retailer"?'],
  [
    { retailer: { name: 'A', duns: '123456789', staffedOnWeekend: true } },
    'retailer.staffedOnWeekend: there is no such key. Did you mean "staffedOnWeekends"?',
  ],
  [{ retailer: { name: 'A', duns: 123456789 } }, 'retailer.duns: must be a DUNS number in quotes'],
  [{ holidays: ['2026-01-01', '2026-02-30'] }, 'holidays[1]: "2026-02-30" is no date'],
  [{ tdsps: { 957877905: { holiday: [] } } }, 'Did you mean "holidays"?'],
  [{ tdsps: { Oncor: {} } }, 'tdsps.Oncor: must be a DUNS number'],
  [{ deadlines: { reconnectHours: -1 } }, 'deadlines.reconnectHours: must be at least 0.'],
  [{ disabledExceptions: ['stranded'] }, 'only ever a warning'],
  [{ disabledExceptions: ['reconnectDue'] }, 'only ever a warning'],
  [{ outbound: { delimiters: { element: '~' } } }, 'three different characters'],
  [[], 'expected object'],
])('names the fault in %j', (settings, message) => {
  expect(() => parseSettings(settings, 'my.json')).toThrow(message);
  expect(() => parseSettings(settings, 'my.json')).toThrow(/^my\.json: /);
});

it('keeps the settings in the store, where only a rebuild changes them', async () => {
  const store = memoryStore();
  const bookWithDays = (days) =>
    testBook({ store, now: '2026-03-04T08:00', ...(days && { deadlines: { overdueBusinessDays: days } }) });
  const isOverdue = async (book) => (await book.order('D1')).overdue;
  await bookWithDays(1).take(dnp('D1'));

  const [other, plain] = [bookWithDays(4), bookWithDays()];
  expect([await other.settingsDiffer(), await plain.settingsDiffer()]).toEqual([true, false]);
  await plain.rebuild();
  expect([await isOverdue(other), await isOverdue(plain)]).toEqual([true, true]);
  await other.rebuild();
  expect([await other.settingsDiffer(), await isOverdue(plain), await plain.kinds()]).toEqual([
    false,
    false,
    [],
  ]);
  await plain.rebuild({ resetSettings: true });
  expect(await isOverdue(plain.at('2026-03-06'))).toBe(true);
});

it('reads an old 814_20 anew once its code is configured', async () => {
  const store = memoryStore();
  const before = await testBook({ store }).take(holdUpdate('U1', true, { switchHoldCode: 'SHP' }));
  expect(await before.premise(esiId)).toMatchObject({ switchHold: null });
  expect(await testBook({ store, layout: { held: ['Y', 'SHP'] } }).rebuild()).toMatchObject({ changes: 1 });
  expect(await before.premise(esiId)).toMatchObject({ switchHold: true });
});

it('derives again, once, what an earlier release derived by other rules', async () => {
  const store = memoryStore();
  await testBook({ store }).take(dnp('D1'));
  const forget = (version) =>
    openStoreOf(store).driver.write(async (writer) => {
      await writer.remove(
        ordersTable,
        'id',
        (await writer.select(ordersTable)).map(({ id }) => id),
      );
      if (version !== undefined) await writer.setValue('rules', JSON.stringify({ version, settings: '{}' }));
    });
  await forget(0);
  expect(await testBook({ store }).orders()).toMatchObject([{ reference: 'D1' }]);
  await forget();
  expect(await testBook({ store }).orders()).toEqual([]);
});
