import { html } from 'hono/html';
import { scorecardColumns } from '../../../files/columns.js';
import { centralDate } from '../../../market/central-time.js';
import { addDays, dayNumber, isDate, type IsoDate } from '../../../market/dates.js';
import {
  deadlineKindNames,
  deadlineKinds,
  type DeadlineKind,
  type Outcome,
} from '../../../rules/deadlines/deadline.js';
import { periods, type ScorecardRow } from '../../../rules/deadlines/scorecard.js';
import { assumedMark, minuteWords, periodWords } from '../../../rules/deadlines/wording.js';
import { download } from '../download.js';
import { filterFields, givenIn, type Filters } from '../lists/filters.js';
import { barChart, hatching, type Series } from '../views/bar-chart.js';
import { assumedFootnote } from '../views/deadlines.js';
import { emptyState, section, type Content, type Html } from '../views/html.js';
import { withQuery } from '../views/links.js';
import { table, type Columns } from '../views/table.js';
import { bookOf, type Reply, type Visit } from '../visit.js';
import { numberWords } from '../words.js';

interface Span {
  from: IsoDate;
  to: IsoDate;
}

const filters: Filters = { from: ['Due from', 'date'], to: ['Due to', 'date'], tdsp: ['TDSP', 'tdsp'] };
const [usualDays, mostBars] = [30, 120];

const series: (Series & { outcome: Outcome })[] = [
  { outcome: 'met', style: 'done', name: 'Met' },
  { outcome: 'missed', style: 'failed', name: 'Missed' },
  { outcome: 'open', style: 'open', name: 'Open' },
];

const lengthOf = ({ from, to }: Span): keyof typeof periods => {
  const days = dayNumber(to) - dayNumber(from);
  return days <= 45 ? 'day' : days <= 200 ? 'week' : 'month';
};

/** Each count leads to the deadlines that it counts. */
function columnsFor(span: Span): Columns<ScorecardRow> {
  const link = ({ kind, tdsp }: ScorecardRow, text: Content, outcome?: Outcome): Html => {
    const query = new URLSearchParams({ kind, ...span, ...(tdsp && { tdsp }), ...(outcome && { outcome }) });
    return html`<a href="/deadlines?${query.toString()}">${text}</a>`;
  };
  const count = (outcome: Outcome) => (row: ScorecardRow) =>
    row[outcome] > 0 ? link(row, numberWords(row[outcome]), outcome) : '0';
  return {
    TDSP: (row) => [link(row, row.tdspName ?? 'Not known'), assumedMark(row.assumed > 0)],
    Met: count('met'),
    Missed: count('missed'),
    Open: count('open'),
    'Not needed': count('lapsed'),
    'Not done': count('failed'),
    'Time not known': count('unknown'),
    'Median time': (row) => minuteWords(row.medianMinutes),
    '95% within': (row) => minuteWords(row.p95Minutes),
  };
}

function chartOf(kind: DeadlineKind, rows: readonly ScorecardRow[], span: Span): ReturnType<typeof barChart> {
  const [per, starts] = [lengthOf(span), [] as IsoDate[]];
  for (
    let date = span.to;
    date >= span.from && starts.length < mostBars;
    date = addDays(starts[0] ?? date, -1)
  ) {
    starts.unshift(periods[per](date));
  }
  const bars = starts.map((start) => {
    const own = rows.filter((row) => row.kind === kind && row.period === start);
    const counts = series.map(({ outcome }) => own.reduce((sum, row) => sum + row[outcome], 0));
    return {
      label: per === 'month' ? start.slice(0, 7) : start.slice(5),
      title: per === 'day' ? start : `The ${per} from ${start}`,
      counts,
    };
  });
  return barChart(`${deadlineKinds[kind].duty}: met and missed in each ${per}`, series, bars);
}

export async function scorecardPage(visit: Visit): Promise<Reply> {
  const [book, given] = [await bookOf(visit), await givenIn(visit, filters)];
  const to = given.to ?? centralDate(visit.now);
  const span = { from: given.from ?? (isDate(to) ? addDays(to, 1 - usualDays) : to), to };
  const options = { ...span, tdsp: given.tdsp };
  const rows = await book.scorecard(options);
  if (visit.param('format') === 'csv') return download('scorecard', [rows], scorecardColumns(options));
  const overTime = await book.scorecard({ ...options, per: lengthOf(span) });
  const sections = deadlineKindNames.map((kind) => {
    const [own, { duty, owner }] = [rows.filter((row) => row.kind === kind), deadlineKinds[kind]];
    if (own.length === 0) return null;
    const { chart, key } = chartOf(kind, overTime, span);
    return section(
      `${owner === 'tdsp' ? 'TDSPs' : 'Ours'}: ${duty.toLowerCase()}`,
      [chart, table(own, columnsFor(span))],
      key,
    );
  });
  return {
    title: 'Scorecard',
    body: html`<h1>
        Scorecard <span class="muted">Deadlines that fell due ${periodWords(span)}, in Central time</span>
      </h1>
      <form class="card" action="/scorecard">
        ${filterFields(visit, filters, span)} <button>Show</button>
        <button name="print" value="1" data-print>Print</button>
        <span><a href="${withQuery(visit.url, { ...span, format: 'csv' })}">Download as CSV</a></span>
      </form>
      ${rows.length > 0 ? sections : html`<div class="card">${emptyState('No deadline fell due', 'Choose other dates.')}</div>`}
      <p class="muted">
        "Not needed" ended before it was due, as when a reconnect stops a disconnect. "Not done" was answered
        in time, as rejected or unexecutable. The times run from a deadline's start until it was done.
      </p>
      ${assumedFootnote(rows.some(({ assumed }) => assumed > 0))} ${hatching}`,
  };
}
