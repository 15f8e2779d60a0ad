import type { Instant } from '../market/dates.js';
import { removalOf } from '../market/purposes.js';
import type { NoteResult } from '../rules/facts/decisions.js';
import type { Attribution } from '../rules/input/attribution.js';
import type { RequestResult, SubmitOptions } from '../rules/requests/types.js';
import { checked } from './arguments.js';
import { recordFacts, retractFact } from './facts.js';
import { follow } from './follow.js';
import { ingest } from './ingest/ingest.js';
import type { JournalView } from './journal/journal-view.js';
import { keepingOn } from './keeping.js';
import type { OrderBook } from './order-book.js';
import { drainOutbox } from './outbox/drain.js';
import { claimOutbox, confirmOutbox } from './outbox/outbox.js';
import { withdraw } from './outbox/withdraw.js';
import { listDeadlines, readScorecard } from './queries/deadlines.js';
import { listExceptions } from './queries/exceptions.js';
import { readChanges } from './queries/feed.js';
import { listInvoices } from './queries/invoices.js';
import { listingsOf } from './queries/lists.js';
import { countOrders, findOrder } from './queries/orders.js';
import { pageOf } from './queries/pages.js';
import { premiseOf } from './queries/premise.js';
import { listPremises } from './queries/premises.js';
import { readStatus } from './queries/status.js';
import { findStory } from './queries/story.js';
import { resolveAll, resolveException } from './resolve.js';
import type { Session } from './session.js';
import { withProblems } from '../rules/health/status.js';
import { tick } from './state/tick.js';
import { submitAll, type SubmitMode } from './submit.js';
import { exportBook } from './transfer/export.js';
import { importBook } from './transfer/import.js';
import { recover } from './transfer/recover.js';
import { listMoratoriums, recordWeather } from './weather.js';

export type Methods = Omit<OrderBook, 'within' | 'close'>;

type Query = <T>(work: (journal: JournalView, now: Instant) => Promise<T>) => Promise<T>;

/** Each of the book's methods checks its arguments, and hands over to the module that does the work. */
export function methodsOn(session: Session): Methods {
  const query: Query = (work) => session.read((journal) => work(journal, session.now()));
  const scan: Query = (work) => session.scan((journal) => work(journal, session.now()));
  /** These were released with no options, and `facts.map(book.record)` passes a number in their place. */
  const attributed = <T>(
    given: Attribution | undefined,
    work: (session: Session) => Promise<T>,
  ): Promise<T> => {
    const how = typeof given === 'object' ? { ...given } : {};
    return checked('attribution', how, () => work(session.by(how)));
  };
  const submit = (
    requests: readonly unknown[],
    how?: SubmitOptions,
    mode?: SubmitMode,
  ): Promise<RequestResult[]> =>
    checked('requests', { ...how, requests }, () =>
      submitAll(session.by({ ...how }), requests, { ...how, ...mode }),
    );
  const submitOne = async (
    request: unknown,
    how?: SubmitOptions,
    mode?: SubmitMode,
  ): Promise<RequestResult> => (await submit([request], how, mode))[0] as RequestResult;

  return {
    ingest: (source, how = {}) => checked('ingest', how, () => ingest(session.by(how), source, how)),

    ...listingsOf(session),
    order: (reference, how = {}) =>
      checked('order', { ...how, reference }, () =>
        query((journal, now) => {
          const retailer = { only: how.retailer, preferred: session.retailer?.duns };
          return findOrder(journal, reference, { retailer, withEdi: how.edi ?? false }, now);
        }),
      ),
    premise: (esiId, how = {}) =>
      checked('premise', { ...how, esiId }, () =>
        query((journal, now) => premiseOf(journal, esiId, now, how.edi ?? false)),
      ),
    story: (esiId, how = {}) =>
      checked('story', { ...how, esiId }, () => query((journal, now) => findStory(journal, esiId, how, now))),
    premises: (filter = {}) =>
      checked('premises', filter, () => scan((journal) => listPremises(journal, filter, session.now()))),
    exceptions: (filter = {}) =>
      checked('exceptions', filter, () => query((journal, now) => listExceptions(journal, filter, now))),
    deadlines: (filter = {}) =>
      checked('deadlines', filter, () =>
        (filter.esiId ? query : scan)((journal, now) => listDeadlines(journal, filter, now)),
      ),
    scorecard: (how = {}) =>
      checked('scorecard', how, () => scan((journal, now) => readScorecard(journal, how, now))),
    invoices: (filter = {}) =>
      checked('invoices', filter, () =>
        ((filter.esiId ?? filter.number) ? query : scan)((journal, now) =>
          listInvoices(journal, filter, now),
        ),
      ),
    page: (list, filter = {}, how = {}) => checked('page', how, () => pageOf(session, list, filter, how)),
    orderCounts: () => query(countOrders),

    record: (fact, how) => attributed(how, async (by) => (await recordFacts(by, [fact]))[0] as NoteResult),
    recordAll: (facts, how = {}) =>
      checked('facts', { ...how, facts }, () => recordFacts(session.by(how), facts)),
    recordWeather: (text, how = {}) =>
      checked('weather', { ...how, text }, () => recordWeather(session.by(how), text, how.dryRun)),
    moratoriums: (filter = {}) => checked('moratoriums', filter, () => listMoratoriums(session, filter)),
    retract(id, given) {
      const how = typeof given === 'object' ? { ...given } : {};
      return checked('retract', how, () => retractFact(session.by(how), id, how.serial));
    },
    resolve: (id, note, how = {}) =>
      checked('resolve', how, () => resolveException(session.by(how), id, note, how)),
    resolveAll: (filter, note, how = {}) =>
      checked('resolveFilter', filter, () =>
        checked('resolveAll', how, () => resolveAll(session.by(how), filter, note, how)),
      ),

    request: (request, how) => submitOne(request, how),
    requestAll: (requests, how) => submit(requests, how),
    disconnect: (request, how) => submitOne({ ...request, purpose: request?.purpose ?? 'DC001' }, how),
    reconnect: (request, how) => submitOne(request, how, { chooses: 'reconnect' }),
    removeHold(removal, how) {
      const { hold, ...request } = { ...removal };
      return checked('hold', { hold: hold ?? undefined }, () =>
        submitOne({ ...(hold && { purpose: removalOf[hold] }), ...request }, how, { chooses: 'holdRemoval' }),
      );
    },
    async clearance(both, how) {
      const { reconnectDate, ...request } = { ...both };
      const { esiId, idempotencyKey } = request;
      const back = {
        purpose: 'RC002',
        esiId,
        requestedDate: reconnectDate,
        idempotencyKey: idempotencyKey && `${idempotencyKey}:reconnect`,
      };
      const [disconnect, reconnect] = await submit([{ ...request, purpose: 'DC002' }, back], how, {
        together: true,
      });
      return { disconnect: disconnect as RequestResult, reconnect: reconnect as RequestResult };
    },
    change: (request, how) => submitOne({ ...request, action: 'change' }, how),
    cancel: (request, how) => submitOne({ ...request, action: 'cancel' }, how),

    drainOutbox: (send, how = {}) =>
      checked('drain', { ...how, send }, () => drainOutbox(session.by(how), send, how)),
    claimOutbox: (how = {}) => checked('claim', how, () => claimOutbox(session.by(how), how)),
    withdraw: (references, how = {}) =>
      checked('withdraw', { ...how, references }, () => withdraw(session.by(how), references)),
    confirmOutbox: (id, how) => attributed(how, (by) => confirmOutbox(by, id)),

    changes: (how = {}) => checked('changes', how, () => query(({ reader }) => readChanges(reader, how))),
    follow: (name, handler) => checked('follow', { name, handler }, () => follow(session, name, handler)),
    tick: () => tick(session),
    async status() {
      const problem = await session.writeFault.stillStanding();
      const status = await query((journal, now) => readStatus(journal, session.health, now));
      return withProblems(status, problem ? [problem] : []);
    },
    heartbeat: (duty, how = {}) =>
      checked('heartbeat', { ...how, duty }, () => keepingOn(session).heartbeat(duty, how)),

    rebuild: (how = {}) =>
      checked('rebuild', how, () => session.by(how).rebuild(how.resetSettings ? '{}' : undefined)),
    settingsDiffer: () => session.settingsDiffer(),

    export: (write) => checked('export', { write }, () => exportBook(session, write)),
    import: (source, how = {}) => checked('import', how, () => importBook(session.by(how), source, how.file)),
    recover: (traffic = [], how) => attributed(how, (by) => recover(by, traffic)),
  };
}
