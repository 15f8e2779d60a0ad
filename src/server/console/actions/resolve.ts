import { html } from 'hono/html';
import type { OrderBook } from '../../../book/order-book.js';
import { kindOfId, type OrderException } from '../../../rules/exceptions/exception.js';
import { isAboutPower, outcomesOf } from '../../../rules/exceptions/kinds.js';
import type { ResolutionOutcome } from '../../../rules/journal/stored-facts.js';
import { Refusal } from '../../refusal.js';
import { seenOfException } from '../seen.js';
import { exceptionList, resolveForm } from '../views/exception-list.js';
import { alert } from '../views/forms.js';
import { section } from '../views/html.js';
import { doneAt } from '../views/links.js';
import { bookOf, localPath, type Page, type Reply, type Visit } from '../visit.js';

export const outcomeIn = ({ field }: Visit): ResolutionOutcome | undefined =>
  (field('outcome') || undefined) as ResolutionOutcome | undefined;

const openWithId = async (book: OrderBook, id: string): Promise<OrderException | undefined> =>
  (await book.exceptions({ id }))[0] ?? (await book.exceptions({ id, inHand: true }))[0];

/** The exception as it is now, with the form as it was filled in. */
function tryAgain(
  visit: Visit,
  exception: OrderException | undefined,
  status: 400 | 404 | 409,
  cause: string,
): Page {
  const { field, now } = visit;
  if (!exception) throw new Refusal(status, 'Nothing was resolved', cause);
  const form = resolveForm(exception, localPath(field('back')), {
    outcome: field('outcome'),
    note: field('note'),
  });
  return {
    title: 'Nothing was resolved',
    status,
    body: html`<h1>Nothing was resolved</h1>
      ${alert('bad', cause)}
      ${section(`As it stands now${exception.esiId ? `, at ${exception.esiId}` : ''}`, [exceptionList([exception], now, null), form])}`,
  };
}

export async function resolveAction(visit: Visit): Promise<Reply> {
  const { field, caller } = visit;
  const [book, id, seen] = [await bookOf(visit), field('id'), field('seen')];
  const exception = await openWithId(book, id);
  // A script gives no `seen`, and wants `back` as it gave it.
  if (seen && (!exception || seenOfException(exception) !== seen)) {
    return tryAgain(
      visit,
      exception,
      409,
      'The exception has changed or cleared since you opened the page. Look again.',
    );
  }
  const found = outcomeIn(visit);
  const {
    outcome,
    problems: [problem],
  } = await book.resolve(id, field('note'), { outcome: found, by: caller.name });
  if (outcome === 'duplicate') {
    return tryAgain(
      visit,
      exception,
      409,
      'It is resolved already. The earlier note stands, and this one was not kept.',
    );
  }
  if (outcome === 'refused') {
    return tryAgain(visit, exception, problem?.code === 'invalidField' ? 400 : 404, problem?.message ?? '');
  }
  const back = localPath(field('back'));
  const kind = kindOfId(id);
  const isPutOff = !found && outcomesOf(kind).length > 0;
  const how = problem?.code ?? (isPutOff ? 'working' : isAboutPower(kind) ? found : undefined);
  return seen ? doneAt(back, 'resolve', how ?? 'closed') : { redirect: back };
}
