import { html } from 'hono/html';
import { isReconnect, lookUp } from '../../../market/purposes.js';
import { stillOpen } from '../../../rules/facts/resolutions.js';
import { callAdvice } from '../../../rules/alarms/advice.js';
import { mark, type Content, type Html, type Tone } from '../views/html.js';
import { orderLink, type Deed } from '../views/links.js';
import { withPhones } from '../views/phones.js';
import { bookOf, premiseIn, type Visit } from '../visit.js';
import { nameWords, numberWords } from '../words.js';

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

async function ofFact(visit: Visit, id: string, type: string, done: string): Promise<Content> {
  const { premise } = await premiseIn(visit);
  const line = premise.history.find((one) => one.reference === id && one.type === type);
  const [first] = premise.exceptions;
  const next = first ? ['Next: ', withPhones(first.message)] : 'Nothing here needs anyone now.';
  return line && notice('good', [type === 'fact' ? `${done}: ${line.summary}. ` : `${done}. `, next]);
}

type Teller = (visit: Visit, about: string) => Content | Promise<Content>;

const tellers: Record<Deed, Teller> = {
  reconnect: ofReconnect,
  record: (visit, id) => ofFact(visit, id, 'fact', 'Recorded'),
  retract: (visit, id) => ofFact(visit, id, 'retraction', 'It is retracted'),
  resolve: (_, how) =>
    how === stillOpen.code
      ? notice('warn', stillOpen.message)
      : notice('good', ['The exception is resolved, and your note is kept. ', lookUp(afterResolving, how)]),
  close: (_, count) => notice('good', `Closed ${numberWords(Number(count) || 0)}, each with your note.`),
};

/** What came of the action that the address tells of, and what comes next. */
export const newsFor = async (visit: Visit): Promise<Content> =>
  lookUp(tellers, visit.param('done'))?.(visit, visit.param('about'));
