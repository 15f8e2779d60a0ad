import { createTestModel } from '@xstate/test';
import { expect, it } from 'vitest';
import { getShortestPaths } from 'xstate/graph';
import { machines } from '../../src/machines/catalog.js';
import { chartOf } from '../../src/machines/chart.js';
import { pathOf } from '../../src/machines/machine-state.js';
import { bill, charge, complete, toEdi } from '../../src/testing/builders.js';
import { models, nameOfTransition, transitionsTaken } from '../../src/testing/models.js';
import { PairScript } from '../../src/testing/pair-script.js';
import { interchangeOf } from '../../src/testing/post.js';
import { Script } from '../../src/testing/script.js';
import { customer, esiId, fact, testBook } from '../support/book.js';

/** A path for each event that each state takes. Shortest paths alone would leave out those that change no state. */
function pathsThrough(name, input) {
  const { machine, events } = models[name];
  const model = createTestModel(machine, { input });
  return getShortestPaths(machine, { events, input }).flatMap(({ state, steps }) =>
    events
      .filter((event) => state.can(event))
      .flatMap((event) =>
        model.getPathsFromEvents([...steps.slice(1).map((step) => step.event), event], { input }),
      ),
  );
}

/** Holds a fresh book to the machine after each event of each path, and gives the transitions taken. */
async function walk(name, start, input) {
  const taken = new Set();
  for (const path of pathsThrough(name, input)) {
    const types = path.steps.slice(1).map(({ event }) => event.type);
    const subject = await start(types);
    if (!subject) continue;
    await path.test({
      events: Object.fromEntries(models[name].events.map(({ type }) => [type, () => subject.happen(type)])),
      states: {
        '*': async ({ value }) =>
          expect(await subject.state(), types.join(' ')).toBe(subject.wordFor?.(value) ?? pathOf(value)),
      },
    });
    for (const transition of transitionsTaken(name, types, input)) taken.add(transition);
  }
  return [...taken];
}

const statusIn = (value) => pathOf(value).split('.')[0];
const allTransitions = (name) =>
  new Set(chartOf(machines[name]).transitions.map((one) => nameOfTransition(name, one)));

/** A book that is given each step of a script as real EDI. */
function following(script) {
  const book = testBook();
  let given = 0;
  const catchUp = async () => {
    for (const { at, parcel } of script.steps.slice(given)) {
      book.at(at);
      if (parcel) expect(await book.ingest(interchangeOf([parcel], at, {}))).toMatchObject({ applied: 1 });
    }
    given = script.steps.length;
    return book;
  };
  return catchUp;
}

function observedOrder(purpose, fields, tdsp) {
  const script = new Script(1, tdsp);
  const order = script.open(purpose, fields);
  const book = following(script);
  return {
    happen: (type) => script.send(order, type),
    state: async () => (await (await book()).order(order.request.reference)).status,
    wordFor: statusIn,
  };
}

/** Only the outbox withdraws, so this order is our own request, and its customer moves out before it leaves. */
async function withdrawnOrder(purpose) {
  const book = testBook();
  const disconnect = { RC001: 'DC001', SH002: 'SH001' }[purpose] ?? purpose;
  await book.request({ ...customer, esiId, purpose: disconnect, requestedDate: '2026-03-03' });
  const { reference } = purpose === 'RC001' ? await book.reconnect({ esiId }) : { reference: 'Q1' };
  return {
    async happen(type) {
      if (type === 'response.complete') await book.take(complete(reference));
      else await (await book.take(fact('movedOut', '2026-03-02T12:00'))).send();
    },
    state: () => book.statusOf(reference),
    wordFor: statusIn,
  };
}

const order = (purpose, fields, tdsp) => (types) => {
  if (!types.includes('request.withdrawn')) return observedOrder(purpose, fields, tdsp);
  // Nothing can be amended that never left.
  return (
    types.every((type) => type === 'request.withdrawn' || type === 'response.complete') &&
    withdrawnOrder(purpose)
  );
};

it.each([
  ['fieldOrder', order('DC002')],
  ['nonPayReconnect', order('RC001', { cites: 'D1' })],
  ['switchHold', order('SH002')],
])('takes every transition of %s', async (name, start) => {
  expect(new Set(await walk(name, start))).toEqual(allTransitions(name));
});

it('takes every transition of nonPayDisconnect', async () => {
  const taken = [
    ...(await walk('nonPayDisconnect', order('DC001'), {
      fridayAuthorized: false,
      fridayFlagAppliesTo: 'every',
    })),
    ...(await walk('nonPayDisconnect', order('DC005', {}, 'CenterPoint'), { fridayAuthorized: false })),
    ...(await walk('nonPayDisconnect', order('DC005', { fridayAuthorized: true }), {
      fridayAuthorized: true,
    })),
  ];
  expect(new Set(taken)).toEqual(allTransitions('nonPayDisconnect'));
});

it('takes every transition of pair', async () => {
  const taken = await walk('pair', (types) => {
    if (types.includes('disconnect.lapsed') || types.includes('disconnect.leftLate')) return null;
    const script = new PairScript(1);
    const book = following(script);
    return {
      happen: async (type) =>
        type === 'power.restored'
          ? (await book()).record({ kind: 'energized', esiId: script.esiId, at: script.steps.at(-1).at })
          : script.happen(type, type === 'reconnect.unexecutable' ? 'V005' : undefined),
      state: async () => (await (await book()).premise(script.esiId)).pairs[0].state,
    };
  });
  // The model's events have no code. The pair's own tests take this one.
  const forAnotherReason = 'pair: any state --reconnect.unexecutable [somePending]--> itself';
  // These take weeks with no answer, or a sender that stalls. The tests of the rules and of sending take them.
  const lapsed = [...allTransitions('pair')].filter((name) => /lapsed|leftLate/.test(name));
  expect(new Set([...taken, forAnotherReason, ...lapsed])).toEqual(allTransitions('pair'));
});

it('takes every transition of invoice', async () => {
  const taken = await walk('invoice', async () => {
    const original = bill('I1', [charge('BAS001', 100)]);
    const book = await testBook().take(original);
    const actions = { 'invoice.cancelled': 'cancel', 'invoice.replaced': 'replace' };
    return {
      happen: (type) =>
        book.ingest(
          toEdi({ ...original, reference: actions[type].toUpperCase(), action: actions[type], cites: 'I1' }),
        ),
      state: async () => (await book.invoices({ number: 'I1' }))[0].status,
      wordFor: statusIn,
    };
  });
  expect(new Set(taken)).toEqual(allTransitions('invoice'));
});
