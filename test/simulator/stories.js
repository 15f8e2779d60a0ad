import { parseTransactions, writeInterchange } from '../../src/edi/index.js';
import { takeTurn } from '../../src/simulator/folders/take-turn.js';
import { runScenario } from '../../src/simulator/index.js';
import { defaults } from '../../src/testing/index.js';

export const esiIds = {
  Oncor: '10443720000000001',
  CenterPoint: '10089010000000001',
  'AEP Central': '10032780000000001',
  TNMP: '10400510000000001',
  Lubbock: '10112920000000001',
  Nueces: '10138300000000001',
};

export const messagesIn = (edi) => parseTransactions(edi).map(({ message }) => message);

/** A step in which the retailer sends a request. */
export const sends = (at, purpose, newReference, more = {}) => ({
  at,
  request: { purpose, newReference, ...more },
});

/** Plays steps at one premise. `answers` has each 650_02 by the reference that it answers. */
export async function play(steps, { tdsp = 'Oncor', ...premise } = {}, options = {}) {
  const scenario = { staffedOnWeekends: true, premises: [{ esiId: esiIds[tdsp], ...premise }], steps };
  const run = await runScenario(scenario, options);
  if (run.disagreements > 0) throw new Error(JSON.stringify(run.differences));
  const messages = run.timeline.flatMap(({ kind, edi }) => (kind === 'received' ? messagesIn(edi) : []));
  const responses = messages.filter(({ type }) => type === '650_02');
  return { run, messages, answers: Object.fromEntries(responses.map((one) => [one.cites, one])) };
}

/** `reject WIP`, or `complete`. */
export const verdict = ({ answer, reasons }) => [answer, ...reasons.map(({ code }) => code)].join(' ');

export const interchange = (messages, at = '2026-03-02T09:00', controlNumber = 1) =>
  writeInterchange(messages, {
    sender: defaults.retailer.duns,
    receiver: defaults.tdsp.duns,
    controlNumber,
    at,
  });

/** What the TDSP makes of files that no book has checked. */
export async function answersTo(...texts) {
  const outbox = texts.map((text, index) => ({ name: `${index}.edi`, text }));
  const { report, answers } = await takeTurn({ history: null, outbox, until: null, beliefs: null }, {});
  const messages = answers.flatMap(({ text }) => messagesIn(text));
  const ofType = (wanted) => messages.filter(({ type }) => type === wanted);
  return { report, acknowledgements: ofType('997'), responses: ofType('650_02') };
}
