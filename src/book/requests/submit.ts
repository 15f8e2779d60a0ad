import { customAlphabet } from 'nanoid';
import type { OrderRequest } from '../../edi/messages.js';
import { encodeMessage } from '../../edi/write.js';
import { hash53 } from '../../edi/x12/hash.js';
import type { Delimiters } from '../../edi/x12/types.js';
import { defaultDelimiters, writeSetLines } from '../../edi/x12/write.js';
import { centralDate } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import type { Layout } from '../../market/layout.js';
import { cutsPower, isReconnect } from '../../market/purposes.js';
import { decodeStoredText, entryOfTransaction, only, type Dispatch, type Entry } from '../journal/entry.js';
import type { JournalDraft } from '../journal/journal-draft.js';
import { keys } from '../journal/keys.js';
import type { Session } from '../session.js';
import type { Retailer } from '../settings.js';
import { requestsWith } from '../state/chain.js';
import { specialNeedsAt, type PremiseState } from '../state/premise.js';
import { recordsAtPremise } from '../state/records.js';
import { settle } from '../state/settlement.js';
import { compose, type Plan } from './compose.js';
import { mayBeRounded } from './esi-id.js';
import { loadMoratoriums, loadPremise, objectionsTo, objectionToDate } from './guards.js';
import type { QueuedRequest } from './outbox-items.js';
import { planAmendment } from './plan-amendment.js';
import { planReconnect } from './plan-reconnect.js';
import type { RequestFields, RequestProblems } from './request-fields.js';
import type { RequestResult } from './types.js';

export const randomReference = customAlphabet('0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ', 20);
export const delimitersOf = ({ outbound }: Session): Delimiters => ({
  ...defaultDelimiters,
  ...outbound.delimiters,
});

export const storedTextOf = (request: OrderRequest, layout: Layout, delimiters: Delimiters): string =>
  writeSetLines(encodeMessage(request, layout), '0001', delimiters).join('\n');

/** What a request will lock, as far as its fields show. */
export function keysFor(
  { esiId, reference, newReference, idempotencyKey }: RequestFields,
  retailer: Retailer,
): string[] {
  return [
    ...(esiId ? [keys.premise(esiId)] : []),
    ...[reference, newReference].flatMap((one) => (one ? [keys.order(one)] : [])),
    ...(idempotencyKey ? [keys.idempotency(retailer.duns, idempotencyKey)] : []),
  ];
}

const fingerprintOf = ({ confirmed, idempotencyKey, ...asked }: RequestFields): number =>
  hash53(JSON.stringify(asked));

/** One request on its way from fields to the outbox. */
export class Submitter {
  private readonly now: Instant;

  constructor(
    private readonly session: Session,
    private readonly journal: JournalDraft,
    private readonly retailer: Retailer,
    private readonly fields: RequestFields,
    private readonly problems: RequestProblems,
  ) {
    this.now = session.now();
  }

  async submit(choosesReconnect: boolean, makeReference: () => string): Promise<RequestResult> {
    const { fields, problems, journal, retailer } = this;
    const refused: RequestResult = { outcome: 'refused', reference: null, problems: problems.list };
    await journal.load(keysFor(fields, retailer));
    const earlier = this.findRetried();
    if (earlier) {
      return problems.isRefused
        ? refused
        : { outcome: 'duplicate', reference: earlier.reference, problems: problems.list };
    }

    const premise = fields.esiId === undefined ? null : await loadPremise(journal, fields.esiId);
    const plan = await this.plan(premise, choosesReconnect);
    const reference = fields.newReference ?? (plan ? await this.unusedReference(makeReference) : '');
    const sender = {
      market: journal.rules.market,
      retailer,
      delimiters: delimitersOf(this.session),
      today: centralDate(this.now),
    };
    const request = plan && compose(sender, fields, plan, reference, problems);
    if (!request) return refused;
    const confirmed = await this.guard(request, premise);
    if (problems.isRefused) return refused;

    const { county, idempotencyKey } = fields;
    const entry = this.entryFor(request, {
      queuedAt: this.now,
      county,
      confirmed,
      idempotencyKey,
      fingerprint: fingerprintOf(fields),
    });
    if (problems.isRefused) return refused;
    await this.queue(entry, request);
    return { outcome: 'queued', reference, problems: problems.list };
  }

  /** The request that this one repeats, by its idempotency key or its reference. Reusing either for another is refused. */
  private findRetried(): OrderRequest | undefined {
    const { fields, journal, problems, retailer } = this;
    const [byKey] = only(
      journal.under(keys.idempotency(retailer.duns, fields.idempotencyKey ?? '')),
      '650_01',
    );
    const earlier =
      byKey ??
      requestsWith(journal, fields.newReference ?? '').find(
        ({ content }) => content.retailer.duns === retailer.duns,
      );
    if (!earlier) return undefined;
    const { reference, purpose, esiId, action } = earlier.content;
    const { fingerprint, withdrawn } = earlier.meta.dispatch ?? {};
    const isSameWork =
      (fields.action ?? 'original') === action &&
      (fields.esiId ?? esiId) === esiId &&
      (fields.purpose ? fields.purpose === purpose : action !== 'original' || isReconnect(purpose)) &&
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

  private async plan(premise: PremiseState | null, choosesReconnect: boolean): Promise<Plan | null> {
    const { fields, journal, problems } = this;
    const { action = 'original', purpose, requestedDate } = fields;
    const retailer = this.retailer.duns;
    if (action !== 'original') return planAmendment(journal, { fields, action, retailer }, problems);
    if (!premise) problems.refuse('missingField', 'is required.', 'esiId');
    if (!purpose && !choosesReconnect) {
      return problems.refuse('missingField', 'is required, such as DC001 or RC001.', 'purpose');
    }
    if (!premise) return null;
    if (purpose && choosesReconnect && !isReconnect(purpose)) {
      return problems.refuse('invalidField', `${purpose} is no reconnect.`, 'purpose');
    }
    await this.checkDigits(premise);
    if (!purpose || isReconnect(purpose)) {
      return planReconnect(journal, { fields, premise, retailer, today: centralDate(this.now) }, problems);
    }

    if (!requestedDate) problems.refuse('missingField', `is required for ${purpose}.`, 'requestedDate');
    if (fields.reference) {
      problems.refuse(
        'invalidField',
        'names an earlier order. Set action to change or cancel, or give newReference instead.',
        'reference',
      );
    }
    // A list that leaves the column out must not lose what an earlier request said.
    const specialNeeds = specialNeedsAt(premise);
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
  private async checkDigits({ esiId, entries }: PremiseState): Promise<void> {
    if (!mayBeRounded(esiId) || this.fields.confirmed || entries.length > 0) return;
    if (
      (await recordsAtPremise(this.journal.reader, esiId, 'all')).length > 0 ||
      (await this.journal.read(keys.billing(esiId))).length > 0
    ) {
      return;
    }
    const cause = `${esiId} ends in zeros after 15 digits, as it would if a spreadsheet had rounded it.`;
    if (esiId.length > 17) {
      this.problems.refuse(
        'esiIdRounded',
        `${cause} Format the column as text and export it again, or set confirmed if it is right.`,
        'esiId',
      );
    } else this.problems.warn('esiIdRounded', `${cause} Check it.`, 'esiId');
  }

  private async unusedReference(makeReference: () => string): Promise<string> {
    const reference = makeReference();
    await this.journal.load([keys.order(reference)]);
    if (
      requestsWith(this.journal, reference).some(
        ({ content }) => content.retailer.duns === this.retailer.duns,
      )
    ) {
      this.problems.refuse(
        'referenceReused',
        `The generated reference ${reference} is already in use. Make newReference give a fresh one each time.`,
      );
    }
    return reference;
  }

  /** Gives the concerns that the caller overruled. */
  private async guard(request: OrderRequest, premise: PremiseState | null): Promise<string[]> {
    const { fields, journal, problems, now } = this;
    const isDatedByCaller = request.action !== 'cancel' && fields.requestedDate !== undefined;
    const objections = isDatedByCaller ? objectionToDate(request.requestedDate, now) : [];
    if (premise && cutsPower(request.purpose) && request.action === 'original') {
      const staffedOnWeekends = this.retailer.staffedOnWeekends ?? false;
      const moratoriums = await loadMoratoriums(journal);
      objections.push(
        ...objectionsTo(request, {
          market: journal.rules.market,
          premise,
          moratoriums,
          now,
          madeAt: now,
          county: fields.county,
          staffedOnWeekends,
        }),
      );
      if (premise.power.disconnected) {
        problems.warn('alreadyDisconnected', 'The book shows this premise as disconnected already.');
      }
    }
    for (const { code, cause, remedy, field, concern } of objections) {
      if (concern && fields.confirmed) problems.warn(code, `${cause} It was confirmed.`, field);
      else problems.refuse(code, `${cause} ${remedy}`, field);
    }
    return objections.flatMap(({ concern }) => concern ?? []);
  }

  /** Reads the request back as any other would be read, so that nothing leaves with a problem that we would report. */
  private entryFor(request: OrderRequest, dispatch: Dispatch): Entry {
    const { layout } = this.journal.rules.market;
    const delimiters = delimitersOf(this.session);
    const text = storedTextOf(request, layout, delimiters);
    const transaction = decodeStoredText(text, layout);
    // A malformed reference of another system's must still be cited, or its customer could not be reconnected.
    for (const { code, message, element } of transaction.problems) {
      this.problems[element === 'BGN06' && request.cites ? 'warn' : 'refuse'](code, message);
    }
    return { ...entryOfTransaction(transaction), meta: { component: delimiters.component, dispatch } };
  }

  private async queue(entry: Entry, { reference, esiId, tdsp }: OrderRequest): Promise<void> {
    const { journal, retailer } = this;
    journal.add(entry);
    await settle(journal, { now: this.now });
    const { duns, interchangeId } = journal.rules.market.tdsp(tdsp?.duns ?? '');
    const item: QueuedRequest = {
      kind: 'request',
      reference,
      esiId,
      staffedOnWeekends: retailer.staffedOnWeekends ?? false,
      route: {
        sender: retailer.duns,
        receiver: duns,
        senderInterchangeId: retailer.interchangeId,
        receiverInterchangeId: interchangeId,
        test: this.session.outbound.test,
      },
    };
    await journal.writer.putOutbox([{ id: entry.id, stage: 'queued', body: JSON.stringify(item) }]);
  }
}
