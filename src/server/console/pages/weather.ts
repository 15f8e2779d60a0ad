import { html } from 'hono/html';
import { deskOf } from '../../../book/desk.js';
import type { OrderBook } from '../../../book/order-book.js';
import { centralDate, formatForPeople } from '../../../market/central-time.js';
import { readWeather, sourceWords, toListed, type ListedMoratorium } from '../../../rules/weather/weather.js';
import { retractForm } from '../actions/retract.js';
import { givenIn } from '../lists/filters.js';
import { fingerprint } from '../seen.js';
import { actionForm, alert, input } from '../views/forms.js';
import { emptyState, section, type Content } from '../views/html.js';
import { doneAt, orderLink } from '../views/links.js';
import { paged } from '../views/pager.js';
import { table, type Columns } from '../views/table.js';
import { bookOf, mayAct, type Page, type Reply, type Visit } from '../visit.js';
import { dayWords, numberWords } from '../words.js';

const mostCaughtShown = 10;

const span: Columns<ListedMoratorium> = {
  County: ({ county }) => county,
  From: ({ from }) => html`<time>${dayWords(from)}</time>`,
  'Last day': ({ to }) => html`<time>${dayWords(to)}</time>`,
};

async function inForce(book: OrderBook, visit: Visit, on: string): Promise<Content> {
  const [all, caught] = [await book.moratoriums({ on }), await deskOf(book).caughtOn(on)];
  if (all.length === 0) {
    return emptyState('The book knows of none', "Cold weather shows only in a TDSP's notice.");
  }
  const ordersOf = ({ id }: ListedMoratorium): NonNullable<ReturnType<typeof caught.get>> =>
    caught.get(id) ?? [];
  const { items, pager } = paged(
    all.sort((a, b) => Math.sign(ordersOf(b).length) - Math.sign(ordersOf(a).length)),
    visit.url,
  );
  const list = table(items, {
    ...span,
    Source: (one) => [
      sourceWords[one.source],
      mayAct(visit) &&
        retractForm(
          '/retract',
          '',
          one,
          `Disconnects in ${one.county} are then allowed, unless another moratorium bars them.`,
        ),
    ],
    'Disconnects caught'(one) {
      const orders = ordersOf(one);
      const links = orders
        .slice(0, mostCaughtShown)
        .map(({ reference, retailer, inOutbox }) => [
          orderLink(reference, retailer),
          inOutbox && ' (in the outbox)',
          ' ',
        ]);
      return orders.length === 0
        ? 'None'
        : [
            links,
            orders.length > mostCaughtShown && html`and ${numberWords(orders.length - mostCaughtShown)} more`,
          ];
    },
  });
  return [
    list,
    pager,
    html`<p class="bulk"><a href="/?kind=disconnectBarred">See those that have left, and what to do</a></p>`,
  ];
}

/** What the text would record, with the button that does. */
async function preview(book: OrderBook, text: string): Promise<Content> {
  const { recorded, duplicate, problems } = await book.recordWeather(text, { dryRun: true });
  const found = readWeather(text).moratoriums.map(toListed);
  return [
    problems
      .slice(0, 20)
      .map(
        ({ severity, message }) =>
          html`<div class="whole">${alert(severity === 'error' ? 'bad' : 'warn', message)}</div>`,
      ),
    found.length > 0 && [
      html`<h3 class="whole">
        Nothing is recorded yet. Counties with something new: ${recorded}. With nothing new: ${duplicate}.
      </h3>`,
      table(found, span),
    ],
    recorded > 0 && html`<button class="primary" name="step" value="record">Record these</button>`,
    problems.some(({ code }) => code === 'retracted') &&
      html`<button name="step" value="again">Record them, and bring back what was retracted</button>`,
  ];
}

export async function weatherPage(visit: Visit): Promise<Page> {
  const book = await bookOf(visit);
  const { on = centralDate(visit.now) } = await givenIn(visit, { on: ['On', 'date'] });
  const text = visit.field('notice');
  const stale = (await book.status()).problems.find(({ code }) => code === 'weatherStale');
  const pasting = actionForm('/weather', fingerprint(text), [
    html`<div class="field whole">
        <label for="notice">The notice, with its table</label>
        <textarea id="notice" name="notice" rows="6" spellcheck="false" required>${text}</textarea>
      </div>
      <button name="step" value="check">See what it would record</button>`,
    visit.isPost && (await preview(book, text)),
  ]);
  const day = html`<form class="filters" action="/weather">
    ${input('On', 'on', on, { type: 'date' })} <button>Show</button>
  </form>`;
  const sections = [
    section(`Moratoriums on ${dayWords(on)}`, await inForce(book, visit, on), day),
    mayAct(visit) && section("Paste a TDSP's notice", pasting),
  ];
  return {
    title: 'Weather',
    body: html`<h1>Weather <span class="muted">Where no one may be disconnected for non-payment</span></h1>
      ${stale && alert('bad', stale.message)} ${visit.isPost ? sections.reverse() : sections}`,
  };
}

/** Gives how many counties had one of a text's moratoriums missing. */
async function bringBack(book: OrderBook, text: string, { caller, now }: Visit): Promise<number> {
  const standing = new Set(
    (await book.moratoriums()).map(({ county, from, to }) => [county, from, to].join()),
  );
  const missing = readWeather(text)
    .moratoriums.map(toListed)
    .filter(({ county, from, to }) => !standing.has([county, from, to].join()));
  const note = `Recorded again at ${formatForPeople(now)}`;
  await book.recordAll(
    missing.map(({ county, from, to }) => ({ kind: 'moratorium', county, from, to, note })),
    { by: caller.name },
  );
  return new Set(missing.map(({ county }) => county)).size;
}

/** Records a notice only once it has been shown. */
export async function weatherAction(visit: Visit): Promise<Reply> {
  const [text, step] = [visit.field('notice'), visit.field('step')];
  if (!['record', 'again'].includes(step) || visit.field('seen') !== fingerprint(text)) {
    return weatherPage(visit);
  }
  const book = await bookOf(visit);
  const { recorded } = await book.recordWeather(text, { by: visit.caller.name });
  return doneAt(
    '/weather',
    'weather',
    String(recorded + (step === 'again' ? await bringBack(book, text, visit) : 0)),
  );
}
