import type { OrderRequest } from '../../edi/messages.js';
import { hash53 } from '../../edi/x12/hash.js';
import { centralDate } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import { needsPhoneCall } from '../../market/deadlines.js';
import { cutsPower, holdRequestedBy, isNonPayDisconnect, isReconnect } from '../../market/purposes.js';
import { standingMoratoriums } from '../facts/family.js';
import { doubtOfFarDate } from '../guards/far-date.js';
import { overrules, type GuardContext } from '../guards/objection.js';
import {
  isGuarded,
  keysForGuards,
  objectionsTo,
  objectionToCount,
  objectionToDate,
  objectionToWeather,
} from '../guards/objections.js';
import { roundedWords } from '../input/esi-id.js';
import { decodeStoredText, entryOfTransaction, only, type Dispatch, type Entry } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import type { QueuedRequest } from '../journal/outbox-items.js';
import { requestsWith, type RequestEntry } from '../orders/chain.js';
import { orderKeys } from '../orders/keys.js';
import { tdspOf } from '../orders/run-order.js';
import { keysForPremise } from '../premise-state.js';
import { callAdvice } from '../alarms/advice.js';
import type { PremiseRun } from '../premise/premise-run.js';
import type { OutboundSettings, Retailer } from '../settings.js';
import type { Polling } from '../weather/polling.js';
import { basesOfReconnect } from './choose-disconnect.js';
import { compose, requireDate, type Plan } from './compose.js';
import { planAmendment } from './plan-amendment.js';
import { planReconnect } from './plan-reconnect.js';
import { basesOfRemoval, planRemoval } from './plan-removal.js';
import type { RequestFields, RequestProblems } from './request-fields.js';
import { delimitersOf, storedTextOf } from './stored-text.js';

/** What a request will lock, as far as its fields show. */
export function keysFor(
  { esiId, reference, newReference, idempotencyKey }: RequestFields,
  retailer: Retailer,
): string[] {
  return [
    ...(esiId ? keysForPremise(esiId) : []),
    ...[reference, newReference].flatMap((one) => (one ? [orderKeys.order(one)] : [])),
    ...(idempotencyKey ? [orderKeys.idempotency(retailer.duns, idempotencyKey)] : []),
  ];
}

const fingerprintOf = ({ confirmed, idempotencyKey, account, ...asked }: RequestFields): number =>
  hash53(JSON.stringify(asked));

/** Who is asking, and when. */
export interface Requester {
  retailer: Retailer;
  outbound: OutboundSettings;
  now: Instant;
  /** Present if it is the book itself. */
  automatic?: Dispatch['automatic'];
  /** How many non-pay disconnects the retailer has asked for today, if it has a limit. */
  disconnectsToday?: number;
  /** How far the weather is known, if it is being polled. */
  polling?: Polling | null;
}

/** What the book works out for itself, where a request leaves it out. */
export type Chooses = 'reconnect' | 'holdRemoval';

/** What to store for a request that is accepted. */
export interface Accepted {
  entry: Entry;
  item: QueuedRequest;
}

/** The references of the orders that planning a request reads. */
export function ordersForPlan(
  fields: RequestFields,
  premise: PremiseRun | null,
  chooses?: Chooses,
): string[] {
  const bases = !premise
    ? []
    : chooses === 'holdRemoval'
      ? basesOfRemoval(premise)
      : basesOfReconnect(premise, fields);
  return [fields.reference ?? [], bases.map(({ reference }) => reference)].flat();
}

/** One request on its way from fields to the outbox. Each step is handed what the one before it asked for. */
export class Submission {
  private readonly now: Instant;
  private readonly retailer: Retailer;
  private readonly overruled: NonNullable<Dispatch['overruled']> = [];

  constructor(
    private readonly journal: Journal,
    private readonly sender: Requester,
    private readonly fields: RequestFields,
    private readonly problems: RequestProblems,
  ) {
    this.now = sender.now;
    this.retailer = sender.retailer;
  }

  /** Null if it is refused. */
  build(plan: Plan, reference: string): OrderRequest | null {
    const { fields, problems, journal, retailer } = this;
    if (fields.newReference === undefined) this.checkGenerated(reference);
    const sender = {
      market: journal.rules.market,
      retailer,
      delimiters: delimitersOf(this.sender.outbound),
      today: centralDate(this.now),
    };
    return compose(sender, fields, plan, reference, problems);
  }

  /** Guards the request. Null if it is refused. */
  accept(request: OrderRequest, plan: Plan, premise: PremiseRun | null): Accepted | null {
    const { fields, problems } = this;
    const { county, noticeIssuedOn, idempotencyKey, priority } = fields;
    const known = {
      queuedAt: this.now,
      county,
      noticeIssuedOn,
      prepaid: priority === 'prepaid' || undefined,
    };
    const confirmed = this.guard(request, premise, known);
    if (problems.isRefused) return null;

    const entry = this.entryFor(request, {
      ...known,
      confirmed,
      overruled: this.overruled.length > 0 ? this.overruled : undefined,
      account: fields.account ?? premise?.customer.account ?? undefined,
      customer: premise?.customer.arrival?.id,
      undoes: plan.undoes,
      automatic: this.sender.automatic,
      isCounted: this.isCounted(request) || undefined,
      idempotencyKey,
      fingerprint: fingerprintOf(fields),
    });
    return problems.isRefused ? null : { entry, item: this.itemFor(request) };
  }

  /** The request that this one repeats, by its idempotency key or its reference. Reusing either for another is refused. */
  findRetried(): OrderRequest | undefined {
    const { fields, journal, problems, retailer } = this;
    const { idempotencyKey, newReference } = fields;
    const [byKey] = idempotencyKey
      ? only(journal.under(orderKeys.idempotency(retailer.duns, idempotencyKey)), '650_01')
      : [];
    const earlier = byKey ?? (newReference === undefined ? undefined : this.ownRequestWith(newReference));
    if (!earlier) return undefined;
    const { reference, purpose, esiId, action } = earlier.content;
    const { fingerprint, withdrawn } = earlier.meta.dispatch ?? {};
    const isSameWork =
      (fields.action ?? 'original') === action &&
      (fields.esiId ?? esiId) === esiId &&
      (fields.purpose
        ? fields.purpose === purpose
        : action !== 'original' || isReconnect(purpose) || holdRequestedBy(purpose) === false) &&
      (action === 'original' || fields.reference === earlier.content.cites);
    if (fingerprint !== fingerprintOf(fields)) {
      const cause = `It was already used for ${purpose} ${reference} at ${esiId}`;
      if (!byKey) {
        problems.refuse('referenceReused', `${cause}. Give another, or leave it out.`, 'newReference');
      } else if (!isSameWork) {
        problems.refuse('keyReused', `${cause}. Give each request a key of its own.`, 'idempotencyKey');
      } else problems.warn('keyReused', `${cause}, whose details differ and stand.`, 'idempotencyKey');
    }
    if (withdrawn) problems.warn('withdrawn', `${reference} was withdrawn before it left. ${withdrawn}`);
    return earlier.content;
  }

  plan(premise: PremiseRun | null, chooses?: Chooses): Plan | null {
    const { fields, journal, problems } = this;
    const { action = 'original', purpose, requestedDate } = fields;
    const retailer = this.retailer.duns;
    if (action !== 'original') return planAmendment(journal, { fields, action, retailer }, problems);
    if (!premise) problems.refuse('missingField', 'is required.', 'esiId');
    if (premise && chooses === 'holdRemoval') {
      return planRemoval(journal, { fields, premise, retailer, today: centralDate(this.now) }, problems);
    }
    if (!purpose && !chooses) {
      return problems.refuse('missingField', 'is required, such as DC001 or RC001.', 'purpose');
    }
    if (!premise) return null;
    if (purpose && chooses === 'reconnect' && !isReconnect(purpose)) {
      return problems.refuse('invalidField', `${purpose} is no reconnect.`, 'purpose');
    }
    if (!purpose || isReconnect(purpose)) {
      return planReconnect(journal, { fields, premise, retailer, today: centralDate(this.now) }, problems);
    }

    requireDate(purpose, requestedDate, problems);
    if (fields.reference) {
      problems.refuse(
        'invalidField',
        'names an earlier order. Set action to change or cancel, or give newReference instead.',
        'reference',
      );
    }
    const specialNeeds = premise.customer.specialNeeds;
    return {
      action,
      purpose,
      esiId: premise.esiId,
      cites: null,
      requestedDate: requestedDate ?? null,
      basis: { specialNeeds },
    };
  }

  /** A rounded ESI ID is a neighbour's, so one that the book has never seen needs a second look. */
  doubtUnknownPremise(esiId: string): void {
    const cause = roundedWords(esiId);
    if (overrules(this.fields.confirmed, 'esiIdRounded')) {
      this.overruled.push({ code: 'esiIdRounded', cause });
    } else if (esiId.length > 17) {
      this.problems.refuse(
        'esiIdRounded',
        `${cause} Format the column as text and export it again, or set confirmed if it is right.`,
        'esiId',
      );
    } else this.problems.warn('esiIdRounded', `${cause} Check it.`, 'esiId');
  }

  private isCounted({ action, purpose }: OrderRequest): boolean {
    return this.sender.disconnectsToday !== undefined && action === 'original' && isNonPayDisconnect(purpose);
  }

  private ownRequestWith(reference: string): RequestEntry | undefined {
    return requestsWith(this.journal, reference).find(
      ({ content }) => content.retailer.duns === this.retailer.duns,
    );
  }

  private checkGenerated(reference: string): void {
    if (this.ownRequestWith(reference)) {
      this.problems.refuse(
        'referenceReused',
        `The generated reference ${reference} is already in use. Make newReference give a fresh one each time.`,
      );
    }
  }

  /** Gives the concerns that the caller overruled. */
  private guard(
    request: OrderRequest,
    premise: PremiseRun | null,
    dispatch: GuardContext['dispatch'],
  ): string[] {
    const { fields, journal, problems, now, retailer } = this;
    const { market } = journal.rules;
    const isDatedByCaller = request.action !== 'cancel' && fields.requestedDate !== undefined;
    const objections = isDatedByCaller ? objectionToDate(request.requestedDate, now) : [];
    if (premise && isGuarded(request)) {
      const moratoriums = standingMoratoriums(journal, keysForGuards(request, dispatch.county, now));
      objections.push(...objectionsTo(request, { market, premise, moratoriums, now, dispatch, retailer }));
      if (isNonPayDisconnect(request.purpose)) {
        objections.push(...objectionToWeather(this.sender.polling ?? null, now));
      }
      if (premise.power === 'off' && cutsPower(request.purpose)) {
        problems.warn('alreadyDisconnected', 'The book shows this premise as disconnected already.');
      }
    }
    if (this.isCounted(request)) {
      objections.push(...objectionToCount(this.sender.disconnectsToday ?? 0, retailer));
    }
    const tdsp = market.tdsp(tdspOf(market, request));
    const isForToday = request.action === 'original' && request.requestedDate === centralDate(now);
    if (isForToday && isReconnect(request.purpose) && needsPhoneCall(tdsp, now)) {
      problems.warn('callRequired', `Call now.${callAdvice(tdsp)}`);
    }
    for (const { code, cause, remedy, field, concern } of objections) {
      if (concern && overrules(fields.confirmed, code)) {
        this.overruled.push({ code, cause });
        problems.warn(code, `${cause} It was confirmed.`, field);
      } else problems.refuse(code, `${cause} ${remedy}`, field);
    }
    const farOff = isDatedByCaller ? doubtOfFarDate(request.requestedDate, now) : null;
    if (farOff?.isRefused) problems.refuse('dateFarAhead', farOff.message, 'requestedDate');
    else if (farOff && !problems.isRefused) problems.warn('dateFarAhead', farOff.message, 'requestedDate');
    return objections.flatMap(({ concern }) => concern ?? []);
  }

  /** Reads the request back as any other would be read, so that nothing leaves with a problem that we would report. */
  private entryFor(request: OrderRequest, dispatch: Dispatch): Entry {
    const { layout } = this.journal.rules.market;
    const delimiters = delimitersOf(this.sender.outbound);
    const text = storedTextOf(request, layout, delimiters);
    const transaction = decodeStoredText(text, layout);
    // A malformed reference of another system's must still be cited, or its customer could not be reconnected.
    for (const { code, message, element } of transaction.problems) {
      this.problems[element === 'BGN06' && request.cites ? 'warn' : 'refuse'](code, message);
    }
    return { ...entryOfTransaction(transaction), meta: { component: delimiters.component, dispatch } };
  }

  private itemFor({ reference, esiId, tdsp }: OrderRequest): QueuedRequest {
    const { journal, retailer } = this;
    const { duns, interchangeId, interchangeQualifier } = journal.rules.market.tdsp(tdsp?.duns ?? '');
    return {
      kind: 'request',
      reference,
      esiId,
      staffedOnWeekends: retailer.staffedOnWeekends ?? false,
      route: {
        sender: retailer.duns,
        receiver: duns,
        senderInterchangeId: retailer.interchangeId,
        receiverInterchangeId: interchangeId,
        senderQualifier: retailer.interchangeQualifier,
        receiverQualifier: interchangeQualifier,
        test: this.sender.outbound.test,
      },
    };
  }
}
