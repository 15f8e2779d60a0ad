import { closeSync, openSync, writeSync } from 'node:fs';
import { writeInterchange } from '../dist/edi/index.js';
import {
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

/**
 * Writes so many orders over some files, each answered `lag` interchanges after it is sent.
 * References and ESI IDs are random, and so scattered over every index.
 */
export function writeTraffic(paths, { orders, seed = 1, kind = mixed, esiId, lag = 20 }) {
  const random = seeded(seed);
  const reference = () => random.text('ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789', 20);
  const files = paths.map((path) => openSync(path, 'w'));
  const rounds = Math.ceil(orders / perInterchange);
  const [retailer, tdsp] = [defaults.retailer.duns, defaults.tdsp.duns];
  const waiting = [];
  const spare = [];
  for (let round = 0; round < rounds + lag; round++) {
    const date = `2026-03-${String(2 + Math.floor((round * 25) / (rounds + lag))).padStart(2, '0')}`;
    const file = files[Math.floor((round * files.length) / (rounds + lag))];
    const send = (messages, sender, receiver) =>
      writeSync(
        file,
        writeInterchange(messages, {
          sender,
          receiver,
          controlNumber: seed * 100_000 + round,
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
    if (round >= lag) {
      const answer = (asked) => {
        const fields = { reference: reference(), serviceOrderNumber: random.text('0123456789', 9), date };
        const isFieldWork = !/^[DR]C/.test(asked.purpose);
        if (isFieldWork && random.next() < 0.1) return unexecutable(asked, 'T018', fields);
        return complete(asked, `${asked.date}T${asked.cites ? 15 : 10}:${10 + random.below(50)}`, fields);
      };
      send(random.shuffled(waiting.shift()).map(answer), tdsp, retailer);
    }
  }
  files.forEach((file) => closeSync(file));
}
