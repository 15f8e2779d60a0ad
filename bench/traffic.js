import { closeSync, openSync, writeSync } from 'node:fs';
import { writeInterchange } from '../dist/edi/index.js';
import {
  acknowledgement,
  bill,
  charge,
  complete,
  defaults,
  dnp,
  request,
  rnp,
  toEdi,
  unexecutable,
  usage,
} from '../dist/testing/builders.js';
import { seeded } from '../test/support/random.js';

export const customer = {
  customerName: 'Sample Customer',
  address: '1 Example St',
  city: 'Dallas',
  state: 'TX',
  zip: '75201',
  contactName: 'Sample Customer',
  phone: '2145550100',
};

const perInterchange = 500;
const fieldPurposes = ['RD002', 'SL001', 'ME001', 'MT001', 'TE001'];

/** Two in five orders are disconnects, as many are their reconnects, and the rest are field work. */
export const mixed = (random, reference, esiId, date) => {
  if (random.next() < 1 / 3) return [request(random.pick(fieldPurposes), reference(), { esiId, date })];
  const disconnect = dnp(reference(), { esiId, date });
  return [disconnect, rnp(reference(), disconnect.reference, { esiId, date })];
};
export const streetLights = (_, reference, esiId, date) => [request('SL001', reference(), { esiId, date })];

/** Writes each premise's monthly usage and invoice, every one in an interchange of its own. */
export function writeBilling(path, premises, intervals = 0) {
  const file = openSync(path, 'w');
  const { text } = seeded(1);
  const readings = `PTD*PM~${'QTY*QD*1.5~DTM*194*20260301*0015~'.repeat(intervals)}`;
  for (let index = 0; index < premises; index++) {
    const fields = { esiId: `1044372${text('0123456789', 10)}` };
    const used = usage(text('0123456789', 15), 1000, fields);
    const lines = ['BAS001', 'DIS001', 'TRN001', 'MSC025'].map((code) => charge(code, 425));
    const edi = toEdi(
      [
        used,
        bill(text('0123456789', 15), lines, { ...fields, invoiceType: 'PR', usageReference: used.reference }),
      ],
      { controlNumber: 2 * index + 1 },
    );
    writeSync(
      file,
      edi.replace(/SE\*(\d+)/, (_, count) => `${readings}SE*${Number(count) + 2 * intervals + 1}`),
    );
  }
  closeSync(file);
}

const newReference = (random) => random.text('ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789', 20);

/** A 997 that lists each set of a group as accepted. */
export const accepting = (group) => ({
  ...acknowledgement(group),
  sets: Array.from({ length: perInterchange }, (_, index) => ({
    code: '650',
    control: String(index + 1).padStart(4, '0'),
    rejected: false,
    errors: [],
  })),
});

function answerTo(asked, random, date) {
  const fields = { reference: newReference(random), serviceOrderNumber: random.text('0123456789', 9), date };
  const isFieldWork = !/^[DR]C/.test(asked.purpose);
  if (isFieldWork && random.next() < 0.1) return unexecutable(asked, 'T018', fields);
  return complete(asked, `${asked.date}T${asked.cites ? 15 : 10}:${10 + random.below(50)}`, fields);
}

/** Writes some messages to a file, in interchanges that count up from a control number. */
export function writeMessages(path, messages, firstControlNumber = 1) {
  const file = openSync(path, 'w');
  const parties = [defaults.retailer.duns, defaults.tdsp.duns];
  const [sender, receiver] = messages[0].type === '650_01' ? parties : parties.reverse();
  for (let from = 0; from < messages.length; from += perInterchange) {
    const options = {
      sender,
      receiver,
      controlNumber: firstControlNumber + from / perInterchange,
      at: `${messages[from].date}T08:00`,
    };
    writeSync(file, writeInterchange(messages.slice(from, from + perInterchange), options));
  }
  closeSync(file);
}

/** Four files, each of one thing only: disconnects, their answers, their reconnects, and the answers to those. */
export function writeWaves(paths, orders) {
  const random = seeded(1);
  const cuts = Array.from({ length: orders / 2 }, () =>
    dnp(newReference(random), { esiId: `1044372${random.text('0123456789', 10)}`, date: '2026-03-02' }),
  );
  const backs = cuts.map(({ reference, esiId }) =>
    rnp(newReference(random), reference, { esiId, date: '2026-03-04' }),
  );
  const answers = (requests) => random.shuffled(requests).map((one) => answerTo(one, random, one.date));
  [() => cuts, () => answers(cuts), () => backs, () => answers(backs)].forEach((messages, index) =>
    writeMessages(paths[index], messages(), 100_000 * (index + 1)),
  );
}

/**
 * Writes so many orders over some files, each answered `lag` interchanges after it is sent.
 * References and ESI IDs are random, and so scattered over every index.
 * @param options.acknowledged - Each group of requests gets its 997 an interchange later.
 */
export function writeTraffic(
  paths,
  { orders, seed = 1, kind = mixed, esiId, lag = 20, acknowledged = false, days = 25 },
) {
  const random = seeded(seed);
  const reference = () => newReference(random);
  const files = paths.map((path) => openSync(path, 'w'));
  const rounds = Math.ceil(orders / perInterchange);
  const [retailer, tdsp] = [defaults.retailer.duns, defaults.tdsp.duns];
  const waiting = [];
  const spare = [];
  for (let round = 0; round < rounds + lag; round++) {
    const date = new Date(Date.UTC(2026, 2, 27 - days + Math.floor((round * days) / (rounds + lag))))
      .toISOString()
      .slice(0, 10);
    const file = files[Math.floor((round * files.length) / (rounds + lag))];
    const send = (messages, sender, receiver, series = 0) =>
      writeSync(
        file,
        writeInterchange(messages, {
          sender,
          receiver,
          controlNumber: seed * 100_000 + series + round,
          at: `${date}T08:00`,
        }),
      );
    if (round < rounds) {
      while (spare.length < perInterchange) {
        spare.push(...kind(random, reference, esiId ?? `1044372${random.text('0123456789', 10)}`, date));
      }
      waiting.push(spare.splice(0, perInterchange));
      send(waiting.at(-1), retailer, tdsp);
    }
    if (acknowledged && round > 0 && round <= rounds) {
      send([accepting(seed * 100_000 + round - 1)], tdsp, retailer, 50_000);
    }
    if (round >= lag) {
      send(
        random.shuffled(waiting.shift()).map((asked) => answerTo(asked, random, date)),
        tdsp,
        retailer,
      );
    }
  }
  files.forEach((file) => closeSync(file));
}
