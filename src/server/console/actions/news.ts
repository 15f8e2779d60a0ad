import { html } from 'hono/html';
import { isReconnect, lookUp } from '../../../market/purposes.js';
import { stillOpen } from '../../../rules/facts/resolutions.js';
import { callAdvice } from '../../../rules/alarms/advice.js';
import type { HistoryEntry } from '../../../rules/family/history.js';
import { mark, type Content, type Html, type Tone } from '../views/html.js';
import { orderLink, type Deed } from '../views/links.js';
import { withPhones } from '../views/phones.js';
import { bookOf, premiseIn, type Visit } from '../visit.js';
import { nameWords, numberWords } from '../words.js';
import { warningWith } from './warnings.js';

const notice = (tone: Tone, content: Content): Html =>
  html`<p class="notice ${tone}" role="status">${mark(tone)} ${content}</p>`;

const afterResolving = {
  closed: 'It stays closed.',
  working: 'Unless its cause clears, it comes back in 24 hours, or at its deadline if that is sooner.',
  powerOn: 'The book now shows the power as on.',
  notOwed: 'The power stays off, and is no longer owed.',
};

async function ofReconnect(visit: Visit, reference: string): Promise<Content> {
  const book = await bookOf(visit);
  const order = await book.order(reference);
  if (!order || !isReconnect(order.purpose)) return null;
  const [name, tdsp] = [html`Reconnect ${orderLink(reference)}`, order.tdspName ?? 'the TDSP'];
  if (order.status !== 'pending') {
    return notice('busy', [name, ` is ${nameWords(order.status).toLowerCase()}.`]);
  }
  const next = `${tdsp} should then work it and answer. If it is late or fails, it comes back as an exception.`;
  const call = withPhones(callAdvice(visit.market.tdsp(order.tdsp ?? '')));
  return notice('good', [
    name,
    order.inOutbox ? ' is queued, and has yet to leave. ' : ' has left. ',
    next,
    call,
  ]);
}

async function ofFact(visit: Visit, about: string, type: string, done: string): Promise<Content> {
  const [id, ...warnings] = about.split(' ');
  const { book, premise } = await premiseIn(visit);
  const lineOf = (wanted: string): HistoryEntry | undefined =>
    premise.history.find((one) => one.reference === id && one.type === wanted);
  const line = lineOf(type);
  if (!line) return null;
  if (type === 'fact' && lineOf('retraction')) {
    return notice('busy', 'That has been retracted since it was recorded.');
  }
  const said = type === 'fact' ? `${done}: ${line.summary}. ` : `${done}. `;
  if (warnings.length > 0) return notice('warn', [said, warnings.slice(0, 5).map(warningWith).join(' ')]);
  const [first] = [...premise.exceptions, ...(await book.exceptions({ esiId: premise.esiId, inHand: true }))];
  return notice('good', [
    said,
    first
      ? ['Next: ', withPhones(first.message)]
      : premise.powerOwed
        ? 'Power is still owed here.'
        : 'Nothing here needs anyone now.',
  ]);
}

function ofClosing(_: Visit, about: string): Content {
  const [closed = 0, listed = closed] = about.split('-').map((count) => Number(count) || 0);
  const left =
    listed > closed && ` ${numberWords(listed - closed)} had changed or cleared, and were left alone.`;
  const done = about.endsWith('inHand')
    ? `Took ${numberWords(closed)} in hand`
    : `Closed ${numberWords(closed)}`;
  return notice(left ? 'warn' : 'good', [`${done}, each with your note.`, left]);
}

type Teller = (visit: Visit, about: string) => Content | Promise<Content>;

const tellers: Record<Deed, Teller> = {
  reconnect: ofReconnect,
  record: (visit, id) => ofFact(visit, id, 'fact', 'Recorded'),
  retract: (visit, id) => ofFact(visit, id, 'retraction', 'It is retracted'),
  resolve: (_, how) =>
    how === stillOpen.code
      ? notice('warn', stillOpen.message)
      : notice('good', [
          `The exception is ${how === 'working' ? 'in hand' : 'resolved'}, and your note is kept. `,
          lookUp(afterResolving, how),
        ]),
  close: ofClosing,
  retracted: () => notice('good', 'It is retracted.'),
  weather: (_, count) =>
    notice(
      'good',
      `The notice is recorded. Counties with something new: ${numberWords(Number(count) || 0)}.`,
    ),
};

/** What came of the action that the address tells of, and what comes next. */
export const newsFor = async (visit: Visit): Promise<Content> =>
  lookUp(tellers, visit.param('done'))?.(visit, visit.param('about'));
