import { html } from 'hono/html';
import { rejectsAnything } from '../../../edi/acknowledgement.js';
import type { Transaction } from '../../../edi/decode.js';
import { parseTransactions, type FileFault } from '../../../edi/read.js';
import { writeTransaction } from '../../../edi/write.js';
import { isError } from '../../../edi/x12/problem.js';
import type { Market } from '../../../market/market.js';
import { dnp } from '../../../testing/builders.js';
import { Refusal } from '../../refusal.js';
import { checkedInFull } from '../explain/checks.js';
import { describeType } from '../explain/segments.js';
import { problemNote, segmentTable } from '../views/edi-table.js';
import { badge, emptyState, section, type Content, type Html } from '../views/html.js';
import type { Page, Visit } from '../visit.js';
import { numberWords } from '../words.js';

const longestPaste = 100_000;
/** A form sends most punctuation as three bytes. */
export const largestPost = 4 * longestPaste;
const mostShown = 50;

export const pasteTooLarge = (): Refusal =>
  new Refusal(
    413,
    'That is too much text',
    `Paste at most ${numberWords(longestPaste)} characters. For a whole file, run "txset parse", or "txset weather" for a notice.`,
  );

function verdict({ problems, message, type }: Transaction): Html {
  const rejects = message?.type === '997' && rejectsAnything(message);
  if (problems.some(isError)) return badge('bad', 'Would be refused');
  if (rejects || type === 'TA1') return badge('bad', 'It rejects what was sent');
  if (problems.some(({ code }) => code === 'wouldNotBeSent')) {
    return badge('bad', 'Readable, but we would not send it');
  }
  if (!message) return badge('plain', 'Would be skipped');
  return problems.length > 0 ? badge('warn', 'Readable, with warnings') : badge('good', 'No problems');
}

const hasProblems = ({ problems }: Transaction | FileFault): boolean => problems.length > 0;

function findings(market: Market, edi: string): Content {
  const all = parseTransactions(edi, { layout: market.layout }).map((read) =>
    read.set ? checkedInFull(market, read) : read,
  );
  const troubled = all.filter(hasProblems);
  const shown = all.length > mostShown ? [...troubled, ...all.filter((read) => !hasProblems(read))] : all;
  const cut = `${numberWords(all.length)} were checked, and ${numberWords(troubled.length)} had problems. ${mostShown} are shown, those with problems first. "txset parse" lists them all.`;
  return [
    all.length > mostShown && html`<p class="notice warn">${cut}</p>`,
    shown
      .slice(0, mostShown)
      .map((read) =>
        read.set
          ? section(describeType(read.type), segmentTable(market, read), verdict(read))
          : section('The text as a whole', read.problems.map(problemNote)),
      ),
  ];
}

function pageFor(market: Market, edi: string): Page {
  const nothing = emptyState(
    'Nothing to explain yet',
    html`Paste a 650, 814, 810, 867 or 997, or <a href="/explain?example=1">try an example</a>.`,
  );
  return {
    title: 'Explain EDI',
    body: html`<h1>Explain EDI</h1>
      <form class="card" method="post" action="/explain">
        <div class="field whole">
          <label for="edi">EDI, with or without its envelope</label>
          <textarea id="edi" name="edi" rows="8" spellcheck="false" required>${edi}</textarea>
        </div>
        <button class="primary">Explain and check</button>
        <span class="muted">What you paste is not stored.</span>
      </form>
      ${edi.trim() ? findings(market, edi) : nothing}`,
  };
}

export function explainPage({ market, param }: Visit): Page {
  const delimiters = { element: '~', component: '^', segment: '\n' };
  return pageFor(market, param('example') && writeTransaction(dnp('D1'), { delimiters }));
}

export function explainPaste({ market, field }: Visit): Page {
  const edi = field('edi');
  if (edi.length > longestPaste) throw pasteTooLarge();
  return pageFor(market, edi);
}
