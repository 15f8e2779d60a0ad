import { html } from 'hono/html';
import { checkChoice } from '../../../book/arguments.js';
import { itemsOf, pagesOf } from '../../../book/every-page.js';
import type { OrderBook } from '../../../book/order-book.js';
import { centralDate, formatForPeople } from '../../../market/central-time.js';
import { addDays, isDate } from '../../../market/dates.js';
import type { OrderException } from '../../../rules/exceptions/exception.js';
import {
  exceptionKindNames,
  exceptionKinds,
  isAboutPower,
  type ExceptionKind,
} from '../../../rules/exceptions/kinds.js';
import { noteProblem } from '../../../rules/facts/resolutions.js';
import { esiIdMeant } from '../lists/filters.js';
import { fingerprint, seenOfException } from '../seen.js';
import { actionForm, alert, hidden, input, resolutionFields } from '../views/forms.js';
import { select, type Content } from '../views/html.js';
import { doneAt, premiseLink } from '../views/links.js';
import { table } from '../views/table.js';
import { bookOf, type Reply, type Visit } from '../visit.js';
import { nameWords, numberWords } from '../words.js';
import { outcomeIn } from './resolve.js';

/** As many as a person will read through. For more, there is "txset resolve --all". */
const mostAtOnce = 200;

interface Choice {
  kind: ExceptionKind;
  before: string;
  esiId: string;
}

const itemOf = (exception: OrderException): string => `${exception.id} ${seenOfException(exception)}`;

/** One more than can be shown, if there are more. */
async function chosen(book: OrderBook, { kind, before, esiId }: Choice): Promise<OrderException[]> {
  const found: OrderException[] = [];
  for await (const one of itemsOf(pagesOf(book, 'exceptions', { kind, esiId: esiId || undefined }))) {
    if (one.since < before && found.push(one) > mostAtOnce) break;
  }
  return found;
}

/** Closes those that the page listed, and that are still as it showed them. */
async function closeListed(
  book: OrderBook,
  visit: Visit,
  { kind }: Choice,
  items: readonly string[],
): Promise<Reply> {
  let closed = 0;
  for (const item of items.slice(0, mostAtOnce)) {
    const [now] = await book.exceptions({ id: item.split(' ')[0] ?? '' });
    if (!now || itemOf(now) !== item) continue;
    const outcome = isAboutPower(now.kind) ? undefined : outcomeIn(visit);
    const result = await book.resolve(now.id, visit.field('note'), { outcome, by: visit.caller.name });
    if (result.outcome === 'recorded') closed++;
  }
  return doneAt('/', 'close', `${closed}-${items.length}${isAboutPower(kind) ? '-inHand' : ''}`);
}

function whyNot(visit: Visit, choice: Choice): string | undefined {
  if (visit.field('seen') !== fingerprint(choice)) {
    return 'You changed what to list. Check this list, and close it if it is right.';
  }
  if (isAboutPower(choice.kind) && outcomeIn(visit)) {
    return 'What was found of the power is said for one premise at a time.';
  }
  return noteProblem(visit.field('note'))?.message;
}

const listOf = (exceptions: readonly OrderException[]): Content => [
  exceptions.map((one) => hidden('item', itemOf(one))),
  table(exceptions, {
    'ESI ID': ({ esiId }) => esiId && premiseLink(esiId),
    Reference: ({ reference }) => html`<span class="id">${reference}</span>`,
    Since: ({ since }) => html`<time>${formatForPeople(Date.parse(since))}</time>`,
    What: ({ message }) => message,
  }),
];

/** Lists many of one kind, and closes just those. One form has both, so neither can be out of step with the other. */
export async function closeAction(visit: Visit, form: URLSearchParams): Promise<Reply> {
  const { param, field, now, isPost } = visit;
  const [book, given] = [
    await bookOf(visit),
    (name: string): string => (isPost ? field(name).trim() : param(name)),
  ];
  const choice = {
    kind: (given('kind') || 'responseMissing') as ExceptionKind,
    before: isDate(given('before')) ? given('before') : addDays(centralDate(now), -30),
    esiId: given('esiId') && (await esiIdMeant(book, given('esiId'))),
  };
  const { kind, before, esiId } = choice;
  checkChoice('kind of exception', kind, exceptionKindNames);
  const isClosing = isPost && field('step') !== 'list';
  const refusal = isClosing && whyNot(visit, choice);
  if (isClosing && !refusal) return closeListed(book, visit, choice, form.getAll('item'));

  const found = await chosen(book, choice);
  const shown = found.slice(0, mostAtOnce);
  const them = `${numberWords(shown.length)} ${shown.length === 1 ? 'exception' : 'exceptions'}`;
  const closing = [
    exceptionKinds[kind] !== 'warning' &&
      html`<div class="whole">
        ${alert('warn', 'Each of these may be a customer with no power, or a missed deadline.')}
      </div>`,
    listOf(shown),
    resolutionFields(kind, {
      outcome: isAboutPower(kind) ? '' : field('outcome'),
      note: field('note'),
      isBulk: true,
    }),
    html`<button class="primary" name="step" value="close">
      ${isAboutPower(kind) ? `Take ${them} in hand` : `Close ${them}`}
    </button>`,
  ];
  return {
    title: 'Close old exceptions',
    status: refusal ? 409 : 200,
    body: html`<h1>
        Close old exceptions <span class="muted">One kind at a time, as after loading history</span>
      </h1>
      ${refusal && alert('bad', `Nothing was closed. ${refusal}`)}
      <div class="card">
        ${actionForm('/close', fingerprint(choice), [
          select(
            'Kind',
            'kind',
            exceptionKindNames.map((one) => [one, nameWords(one)]),
            kind,
          ),
          input('That began before', 'before', before, { type: 'date', isRequired: true }),
          input('ESI ID', 'esiId', esiId),
          html`<button name="step" value="list" formnovalidate>List them</button>
            <h2 class="whole">
              ${found.length > mostAtOnce ? `The first ${them}` : them} of the kind "${nameWords(kind)}" began
              before ${before}
            </h2>`,
          shown.length > 0 && closing,
        ])}
      </div>`,
  };
}
