import type { OrderStatus } from '../machines/catalog.js';
import { isNonPayDisconnect, isReconnect } from '../market/purposes.js';
import { keysForGuards } from '../rules/guards/objections.js';
import { runOrderWith } from '../rules/orders/find-order.js';
import { orderKeys } from '../rules/orders/keys.js';
import { previewOf } from '../rules/requests/preview.js';
import { readRequestFields, RequestProblems, type RequestFields } from '../rules/requests/request-fields.js';
import {
  keysFor,
  ordersForPlan,
  Submission,
  type Chooses,
  type Requester,
} from '../rules/requests/submission.js';
import type { RequestResult, SubmitOptions } from '../rules/requests/types.js';
import { pollingName, type Polling } from '../rules/weather/polling.js';
import { TxsetError } from './errors.js';
import { isLikelyRounded } from './fact-warnings.js';
import { giveWay } from './give-way.js';
import { Groups, inPortions } from './groups.js';
import type { JournalDraft } from './journal/journal-draft.js';
import { loadOrders } from './journal/related.js';
import { readKept } from './keeping.js';
import { countDisconnect, disconnectsOn } from './outbox/daily-count.js';
import { queuedRow } from './outbox/queue.js';
import { keyedCall, refusalsForKey, useUpKey, type KeyedCall } from './keyed-call.js';
import type { Session } from './session.js';
import { currentPremise, deriveAndSave } from './state/derive-and-save.js';
import { waitForUpgrade } from './state/standing.js';

export interface SubmitMode {
  chooses?: Chooses;
  /** The later ones cite the first, and if one is refused, all are. */
  together?: boolean;
}

type Submitting = SubmitOptions &
  SubmitMode & {
    isBulk?: boolean;
    /** How many non-pay disconnects the earlier transactions of a dry run would have queued. */
    takenBack?: number;
    [keyedCall]?: KeyedCall;
  };

const requestsPerTransaction = 50;

/** Thrown to take back a transaction whose results we still want. */
class TakenBack extends Error {
  constructor(readonly results: RequestResult[]) {
    super('taken back');
  }
}

function refuseTogether(result: RequestResult): RequestResult {
  if (result.outcome !== 'queued') return result;
  const problems = new RequestProblems();
  problems.refuse(
    'refusedTogether',
    'The request that goes with this one was refused, so neither is queued.',
  );
  return { outcome: 'refused', reference: null, problems: problems.list };
}

/** Null if it is refused. */
export async function submitOne(
  journal: JournalDraft,
  requester: Requester,
  fields: RequestFields,
  problems: RequestProblems,
  { chooses, dryRun }: Submitting,
  makeReference: () => string | Promise<string>,
): Promise<RequestResult | null> {
  const { esiId } = fields;
  const isUrgent =
    (fields.action ?? 'original') === 'original' &&
    (chooses === 'reconnect' || isReconnect(fields.purpose ?? ''));
  if (!isUrgent || esiId === undefined) waitForUpgrade(journal, 'finished');
  const submission = new Submission(journal, requester, fields, problems);
  await journal.load(keysFor(fields, requester.retailer));
  const earlier = submission.findRetried();
  if (earlier) {
    if (problems.isRefused) return null;
    const { reference, retailer } = earlier;
    await loadOrders(journal, [reference]);
    const status = runOrderWith(journal, reference, { only: retailer.duns })?.state.status as OrderStatus;
    return { outcome: 'duplicate', reference, status, problems: problems.list };
  }

  if (esiId !== undefined && (await isLikelyRounded(journal, esiId))) {
    submission.doubtUnknownPremise(esiId);
  }
  const premise =
    esiId === undefined
      ? null
      : (await currentPremise(journal, esiId, requester.now)).run({ retailer: requester.retailer.duns });
  await loadOrders(journal, ordersForPlan(fields, premise, chooses));
  const plan = submission.plan(premise, chooses);
  if (!plan) return null;
  const reference = fields.newReference ?? (await makeReference());
  await journal.load([orderKeys.order(reference)]);
  const request = submission.build(plan, reference);
  if (!request) return null;
  await journal.load(keysForGuards(request, fields.county, requester.now));
  const accepted = submission.accept(request, plan, premise);
  if (!accepted) return null;

  const { entry, item } = accepted;
  journal.add(entry);
  if (entry.meta.dispatch?.isCounted) {
    await countDisconnect(journal.writer, requester.retailer.duns, requester.now, 1);
  }
  await deriveAndSave(journal, { now: requester.now });
  await journal.writer.putOutbox([queuedRow(entry.id, request, item, requester.now)]);
  const result = { outcome: 'queued', reference, problems: problems.list } as const;
  if (!dryRun || chooses !== 'reconnect') return result;
  return { ...result, preview: previewOf(journal.rules.market, request, fields.priority ?? plan.priority) };
}

async function submitInOneTransaction(
  session: Session,
  inputs: readonly unknown[],
  options: Submitting,
): Promise<RequestResult[]> {
  const { retailer } = session;
  if (!retailer) {
    throw new TxsetError(
      'invalidSettings',
      'Sending needs the retailer\'s name and DUNS. Add "retailer": { "name": "...", "duns": "..." } to the settings.',
    );
  }
  try {
    return await session.write(
      async (journal) => {
        const refusals = await refusalsForKey(journal.writer, options[keyedCall], inputs);
        if (refusals) return refusals;
        const read = inputs.map((input): [RequestFields | null, RequestProblems] => {
          const problems = new RequestProblems();
          return [readRequestFields(input, problems), problems];
        });
        await journal.load(read.flatMap(([fields]) => (fields ? keysFor(fields, retailer) : [])));
        const results: RequestResult[] = [];
        const polling = await readKept<Polling>(journal.writer, pollingName);
        for (const [fields, problems] of read) {
          await giveWay();
          if (options.together && fields) fields.reference ??= results[0]?.reference ?? undefined;
          const requester: Requester = { retailer, outbound: session.outbound, now: session.now(), polling };
          if (retailer.maxDisconnectsPerDay !== undefined && isNonPayDisconnect(fields?.purpose ?? '')) {
            requester.disconnectsToday =
              (options.takenBack ?? 0) + (await disconnectsOn(journal.writer, retailer.duns, requester.now));
          }
          const result =
            fields && (await submitOne(journal, requester, fields, problems, options, session.newReference));
          results.push(result ?? { outcome: 'refused', reference: null, problems: problems.list });
        }
        if (options.together && results.some(({ outcome }) => outcome === 'refused')) {
          throw new TakenBack(results.map(refuseTogether));
        }
        // A dry run does all the work, so that each row is checked against the rows before it.
        if (options.dryRun) throw new TakenBack(results);
        await useUpKey(journal.writer, options[keyedCall], results);
        return results;
      },
      { isBulk: options.isBulk, isUrgent: true },
    );
  } catch (error) {
    if (error instanceof TakenBack) return error.results;
    throw error;
  }
}

/**
 * The positions of the requests in each transaction. A dry run takes each transaction back, so the requests
 * that bear on one another must share one.
 */
function sharesOf(inputs: readonly unknown[], isDryRun: boolean): number[][] {
  const positions = inputs.map((_, position) => position);
  if (!isDryRun) {
    return [
      ...inPortions(
        positions.map((one) => [one]),
        requestsPerTransaction,
      ),
    ];
  }
  const read = inputs.map((input) => readRequestFields(input, new RequestProblems()));
  // An amendment need not name its premise.
  if (read.some((fields) => fields && fields.esiId === undefined)) return [positions];
  const groups = new Groups<number>();
  read.forEach((fields, position) =>
    groups.add(position, fields?.esiId ?? '', fields?.idempotencyKey ?? fields?.newReference ?? ''),
  );
  return [...inPortions(groups.all, requestsPerTransaction)].map((share) => share.sort((a, b) => a - b));
}

const asksForDisconnect = (input: unknown): boolean =>
  isNonPayDisconnect(readRequestFields(input, new RequestProblems())?.purpose ?? '');

export async function submitAll(
  session: Session,
  inputs: readonly unknown[],
  options: Submitting,
): Promise<RequestResult[]> {
  const shares = sharesOf(inputs, options.dryRun ?? false);
  const results = new Array<RequestResult>(inputs.length);
  let takenBack = 0;
  for (const share of shares) {
    const some = share.map((position) => inputs[position]);
    const done = await submitInOneTransaction(session, some, {
      ...options,
      isBulk: shares.length > 1,
      takenBack,
    });
    if (options.dryRun) {
      takenBack += some.filter(
        (one, index) => done[index]?.outcome === 'queued' && asksForDisconnect(one),
      ).length;
    }
    done.forEach((result, index) => (results[share[index] ?? 0] = result));
  }
  if (shares.length > 1) await session.driver.settle?.();
  return results;
}
