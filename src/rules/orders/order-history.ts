import type { Answer, OrderRequest, OrderResponse } from '../../edi/messages.js';
import { compareText } from '../../market/dates.js';
import type { Market } from '../../market/market.js';
import { describePurpose, isSwitchHold } from '../../market/purposes.js';
import { describeVerdict, verdictsOn } from '../acknowledgements/verdicts.js';
import { historyAt, historyOfMessage, type HistoryEntry } from '../family/history.js';
import { only, wasSent, type Entry } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import type { Exchange, RequestEntry, ResponseEntry } from './chain.js';
import { orderKeys } from './keys.js';
import type { OrderRun } from './run-order.js';

const answerWords: Record<Answer, string> = {
  complete: 'Completed',
  unexecutable: 'Could not be carried out',
  reject: 'Rejected',
  accept: 'Accepted',
  permitRequired: 'Closed: a permit is required',
};

function describeRequest(entry: RequestEntry): string {
  const { action, purpose, requestedDate, cites } = entry.content;
  const verb = wasSent(entry) ? 'requested' : 'queued';
  if (action === 'cancel') return `Cancel ${verb}`;
  const what = action === 'change' ? 'Change' : describePurpose(purpose);
  return `${what} ${verb}${requestedDate ? ` for ${requestedDate}` : ''}${action === 'original' && cites ? `, citing ${cites}` : ''}`;
}

function describeResponse(market: Market, { answer, reasons }: OrderResponse, request: OrderRequest): string {
  const verb = answer === 'complete' && isSwitchHold(request.purpose) ? 'Acknowledged' : answerWords[answer];
  const subject = request.action === 'original' ? '' : ` (${request.action} ${request.reference})`;
  return `${verb}${subject}${reasons.length ? `: ${market.describeReasons(reasons)}` : ''}`;
}

/** A response is placed at the work that it reports, and its envelope's time says nothing of that. */
function atItsWork(response: ResponseEntry): ResponseEntry {
  const { content } = response;
  const work = { date: content.completedDate ?? content.date, time: content.completedTime };
  return { ...response, content: { ...content, ...work }, envelopes: [] };
}

function exchangeHistory(
  journal: Journal,
  run: OrderRun,
  { request, responses }: Exchange,
  withEdi: boolean,
): HistoryEntry[] {
  const { reference, date } = request.content;
  const {
    withdrawn,
    heldBack,
    stopped,
    overruled = [],
    automatic,
    queuedAt = 0,
  } = request.meta.dispatch ?? {};
  const by = stopped?.by ? ` by ${stopped.by}` : '';
  const outbox = withdrawn
    ? `Withdrawn${by} before it left. ${withdrawn}`
    : heldBack && `Not offered again${by}, though it may have reached the TDSP. ${heldBack}`;
  const flagged = (summary: string, entry: Entry): string => {
    const kind = run.irregularities.find((irregularity) => irregularity.entry === entry)?.kind;
    return kind ? `${summary} [${kind === 'conflict' ? 'conflict' : 'breaks a rule'}]` : summary;
  };
  return [
    ...(automatic
      ? [historyAt(queuedAt, 'automatic', reference, `Queued automatically. ${automatic.why}`)]
      : []),
    historyOfMessage(request, flagged(describeRequest(request), request), withEdi),
    ...overruled.map(({ code, cause }) => ({
      date,
      at: null,
      type: 'confirmation',
      reference,
      summary: `Confirmed in spite of ${code}. ${cause}`,
    })),
    ...(outbox
      ? [
          stopped
            ? historyAt(stopped.at, 'outbox', reference, outbox)
            : { date, at: null, type: 'outbox', reference, summary: outbox },
        ]
      : []),
    ...verdictsOn(journal, request)
      .map((verdict) => describeVerdict(verdict, request.content, withEdi))
      .sort((a, b) => compareText(a.summary, b.summary)),
    ...responses.map((response) => {
      const summary = describeResponse(journal.rules.market, response.content, request.content);
      return historyOfMessage(atItsWork(response), flagged(summary, response), withEdi);
    }),
  ];
}

/** An order's own transactions. Those with no time are in the order in which they must have happened. */
export function chainHistory(journal: Journal, run: OrderRun, withEdi: boolean): HistoryEntry[] {
  const { original, amendments } = run.chain;
  const own = exchangeHistory(journal, run, original, withEdi);
  return [
    ...own.filter(({ type }) => type !== '650_02'),
    ...amendments.flatMap((amendment) => exchangeHistory(journal, run, amendment, withEdi)),
    ...own.filter(({ type }) => type === '650_02'),
  ];
}

/** Entries of other families that belong in an order's history. */
export const entriesAbout = (journal: Journal, run: OrderRun): Entry[] => [
  ...only(
    run.steps.map(({ entry }) => entry),
    '814_20',
  ),
  ...journal
    .under(orderKeys.order(run.details.reference))
    .filter((entry) => entry.content && 'ownerKey' in entry.content),
];
