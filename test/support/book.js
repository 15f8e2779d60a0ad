import { parseTransactions } from '../../src/edi/index.js';
import { createOrderBook, memoryStore } from '../../src/index.js';
import { defaults, toEdi } from '../../src/testing/builders.js';

export const { esiId } = defaults;
export const retailer = { name: 'Example Power', duns: defaults.retailer.duns };

export const customer = {
  customerName: 'Sample Customer',
  address: '1 Example St',
  city: 'Dallas',
  state: 'TX',
  zip: '75201',
  contactName: 'Sample Customer',
  phone: '2145550100',
};

/** What puts a built message at each TDSP. */
export const tdsps = Object.fromEntries(
  [
    ['Oncor', '1039940674000', '1044372'],
    ['CenterPoint', '957877905', '1008901'],
    ['AEP Central', '007924772', '1003278'],
    ['AEP North', '007923311', '1020404'],
    ['TNMP', '007929441', '1040051'],
    ['Lubbock', '0582138934100', '1011292'],
    ['Nueces', '0088288574800', '1013830'],
    ['Unlisted', '555000111', '1099999'],
  ].map(([name, duns, prefix]) => [
    name,
    { tdsp: { name: name.toUpperCase(), duns }, esiId: `${prefix}0000000001` },
  ]),
);

/**
 * A book whose clock starts on the builders' Monday. `at(time)` moves the clock, `take(...)` ingests
 * messages and records facts, and requests get the references Q1, Q2 and so on.
 */
export function testBook({ now = '2026-03-02T12:00', store = memoryStore(), ...settings } = {}) {
  let [references, controlNumber] = [0, 500];
  const book = createOrderBook({
    store,
    retailer,
    clock: () => now,
    newReference: () => `Q${++references}`,
    ...settings,
  });
  return Object.assign(book, {
    at(time) {
      now = time;
      return book;
    },
    async take(...items) {
      for (const item of items) {
        const { problems } = item.kind
          ? await book.record(item)
          : await book.ingest(toEdi(item, { controlNumber: ++controlNumber }));
        const error = problems.find(({ severity }) => severity === 'error');
        if (error) throw new Error(error.message);
      }
      return book;
    },
    statusOf: async (reference) => (await book.order(reference))?.status,
    kinds: async () => (await book.exceptions()).map(({ kind }) => kind),
    send: () => book.drainOutbox(() => {}),
  });
}

/** Drains the outbox, and gives the messages that left. */
export const sentBy = async (book) =>
  (await book.send()).interchanges.flatMap(({ edi }) => parseTransactions(edi)).map(({ message }) => message);

export const bookWith = (...items) => testBook().take(...items);

export const fact = (kind, at, more) => ({ kind, esiId, at, ...more });
/** Each problem as its code and its field. A warning has a question mark. */
export const faultsOf = ({ problems }) =>
  problems.map(({ severity, code, field }) =>
    [code + { warning: '?', error: '' }[severity], field].join(' ').trim(),
  );
export const codesOf = ({ problems }) => problems.map(({ code }) => code);

/** All that a book will say, apart from its feed, which depends on the order of arrival. */
export async function contentsOf(book) {
  const orders = await book.orders();
  const premises = [];
  for (const id of [...new Set([esiId, ...orders.map((order) => order.esiId)])].sort()) {
    premises.push(await book.premise(id));
  }
  const details = [];
  for (const { reference } of orders) details.push(await book.order(reference));
  return {
    details,
    premises,
    exceptions: await book.exceptions(),
    deadlines: await book.deadlines(),
    invoices: await book.invoices(),
    counts: await book.orderCounts(),
  };
}

export async function wholeFeed(book) {
  const changes = [];
  for (
    let page = await book.changes();
    page.length > 0;
    page = await book.changes({ after: page.at(-1).cursor })
  ) {
    changes.push(...page);
  }
  return changes;
}
