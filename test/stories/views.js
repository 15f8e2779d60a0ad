import { writeTransaction } from '../../src/edi/index.js';
import { replay } from '../../src/index.js';
import { testBook, wholeFeed } from '../support/book.js';

const line = (...parts) =>
  parts
    .flat()
    .filter((part) => part !== null && part !== undefined && part !== false && part !== '')
    .join(' ')
    .replace(/:00-0[56]:00/g, '')
    .replace(/2026-03-/g, '');
const labelled = (label, value) => value && `${label} ${value}`;
const codesOf = (reasons) => reasons.map(({ code }) => code);

/** What a user sees, as lines. These need only what `replay` gives. */
export const viewsOfState = {
  power: ({ premises }) =>
    premises.map(({ power, since, owedSince, switchHold, account }) =>
      line(
        power,
        labelled('since', since),
        labelled('owed since', owedSince),
        switchHold !== null && `hold ${switchHold}`,
        labelled('for', account),
      ),
    ),
  exception: ({ exceptions }) =>
    exceptions.map(({ kind, severity, reference, since, dueAt }) =>
      line(kind, severity, reference, labelled('since', since), labelled('due', dueAt)),
    ),
  pair: ({ premises }) =>
    premises
      .flatMap(({ pairs }) => pairs)
      .map(({ disconnect, reconnects, state }) => line(disconnect, reconnects, state)),
  order: ({ orders }) =>
    orders.map((one) =>
      line(
        one.reference,
        one.purpose,
        one.state,
        labelled('cites', one.cites),
        labelled('for', one.requestedDate),
        labelled('worked', one.completedAt),
        codesOf(one.reasons),
      ),
    ),
  registration: ({ registrations }) =>
    registrations.map((one) =>
      line(
        one.reference,
        one.kind,
        one.state,
        labelled('for', one.requestedDate),
        labelled('scheduled', one.scheduledDate),
        labelled('read', one.effectiveDate),
        codesOf(one.reasons),
      ),
    ),
  message: ({ exceptions }) => exceptions.map(({ message }) => line(message)),
  history: ({ premises }) =>
    premises
      .flatMap(({ history }) => history)
      .map(({ date, at, type, summary }) => line(at ?? date, type, summary)),
  id: ({ exceptions }) => exceptions.map(({ id }) => id),
};

/** These need a book. */
export const viewsOfBook = {
  result: ({ results }) => results.map((result) => line(result)),
  deadline: ({ story }) =>
    (story?.deadlines ?? []).map(({ owner, reference, since, dueAt, endedAt, outcome }) =>
      line(
        owner,
        reference,
        labelled('since', since),
        labelled('due', dueAt),
        labelled('ended', endedAt),
        outcome,
      ),
    ),
  path: ({ details }) =>
    details.map(({ reference, path, exceptions }) =>
      line(
        reference,
        path.map(({ event, to }) => `${event}>${to}`),
        exceptions.map(({ kind }) => kind),
      ),
    ),
  feed: ({ feed }) =>
    feed.map(({ type, reference, to, disconnected, switchHold, event, exception, cause }) =>
      line(
        type,
        reference,
        to,
        String(disconnected ?? switchHold ?? ''),
        event,
        exception?.kind,
        'by',
        cause.type,
      ),
    ),
  detail: ({ details }) =>
    details.flatMap(({ reference, history }) =>
      history.map(({ date, at, type, summary }) => line(reference, at ?? date, type, summary)),
    ),
  story: ({ story }) =>
    (story?.events ?? []).map(({ customer, date, at, type, order, summary }) =>
      line(`#${customer}`, at ?? date, type, order, summary),
    ),
};

export const replayed = (steps) =>
  replay(
    steps.flatMap(({ item }) => item ?? []),
    { now: steps.at(-1).at },
  );

/** Messages go in with no envelope, so that one with only a date has no time. */
export async function played(steps, esiId) {
  const [book, results] = [testBook(), []];
  for (const { at, item, call } of steps) {
    book.at(at);
    if (call) results.push(await call(book));
    else if (item) await (item.kind ? book.record(item) : book.ingest(writeTransaction(item)));
  }
  const [orders, premise] = [await book.orders(), await book.premise(esiId)];
  return {
    premises: premise ? [premise] : [],
    orders,
    results,
    exceptions: await book.exceptions(),
    registrations: await book.registrations(),
    details: await Promise.all(orders.map(({ reference }) => book.order(reference))),
    story: await book.story(esiId),
    feed: await wholeFeed(book),
  };
}
