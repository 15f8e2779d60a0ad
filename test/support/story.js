import { expect, it } from 'vitest';
import { writeTransaction } from '../../src/edi/index.js';
import { tdsps, testBook } from './book.js';
import { readSteps } from './steps.js';

/** A book that has lived through a story. Messages go in with no envelope, so that one with only a date has no time. */
export async function played(story, settings) {
  const [, tdsp = 'Oncor', text] = /^(?:At (\w+): )?(.*)/s.exec(story);
  const { esiId } = tdsps[tdsp];
  const [book, results] = [testBook(settings), []];
  for (const { at, item, call } of readSteps(text, tdsps[tdsp])) {
    book.at(at);
    if (call) results.push((await call(book)).filter(Boolean).join(' '));
    else if (item) {
      const { problems } = await (item.kind ? book.record(item) : book.ingest(writeTransaction(item)));
      expect(problems.filter(({ severity }) => severity === 'error')).toEqual([]);
    }
  }
  return { book, esiId, results, premise: await book.premise(esiId) };
}

/** `2026-03-03T09:00:00-06:00` as `03T09:00`, the way in which a story writes it. */
export const inShort = (time) => time && time.slice(0, 16).replace(/^2026-(03-)?/, '');

/** The reminders that an old order has no answer, which most stories are not about. */
const reminders = ['responseMissing', 'disconnectOverdue', 'unmatched'];

const shown = ({ exceptions }) => exceptions.filter(({ kind }) => !reminders.includes(kind));
const nameOf = ({ kind, severity, reference }) =>
  `${kind}${severity === 'critical' ? '!' : ''} ${reference ?? ''}`.trim();

/** What a table of stories can look at. A critical exception is marked with `!`. */
export const views = {
  outcome: ({ premise }) =>
    [`${premise.power}${premise.powerOwed ? ', owed' : ''}`, ...shown(premise).map(nameOf)].join('; '),
  hold: ({ premise }) =>
    [
      { true: 'held', false: 'not held', null: 'unknown' }[premise.switchHold],
      ...shown(premise).map(nameOf),
    ].join('; '),
  times: ({ premise }) =>
    shown(premise)
      .map(
        ({ kind, since, dueAt }) => `${kind} since ${inShort(since)}${dueAt ? ` due ${inShort(dueAt)}` : ''}`,
      )
      .join('; '),
  since: ({ premise }) =>
    `${premise.power} since ${inShort(premise.since)}, owed since ${inShort(premise.owedSince)}`,
  pairs: ({ premise }) =>
    premise.pairs
      .map(({ disconnect, reconnects, state }) => [disconnect, ...reconnects, state].join(' '))
      .join('; '),
  reminders: ({ premise }) =>
    premise.exceptions
      .filter(({ kind }) => reminders.includes(kind))
      .map(nameOf)
      .join('; '),
  result: ({ results }) => results.at(-1),
};

/** One test for each row of a title that says why, a story, and what the rule makes of it. */
export const tell = (view, rows) =>
  it.each(rows)('%s', async (_, story, expected) => expect(views[view](await played(story))).toBe(expected));

/** The same, where a row gives words that the first exception's message must have. */
export const tellWords = (rows) =>
  it.each(rows)('%s', async (_, story, words) =>
    expect(shown((await played(story)).premise)[0].message).toContain(words),
  );
