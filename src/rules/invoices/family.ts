import { startOfDay } from '../../market/central-time.js';
import { familyOfTypes } from '../family/family.js';
import type { Move } from '../family/happening.js';
import { parkedException, unmatchedRecord } from '../family/unmatched.js';
import { only, type Entry } from '../journal/entry.js';
import { invoiceKind } from './invoice-record.js';

export const invoiceKeys = {
  /** An invoice or usage report with this number, and whatever cancels or replaces it. */
  document: (type: string, reference: string) => `d:${type}:${reference}`,
  /** A premise's invoices and usage. */
  billing: (esiId: string | null) => `b:${esiId ?? ''}`,
} as const;

/** We are sent usage only for a period in which we have a customer. */
function signsOfCustomer(entries: readonly Entry[]): Move[] {
  const usage = only(entries, '867_03').map(({ content }) => content);
  const cancelled = new Set(usage.filter(({ action }) => action === 'cancel').map(({ cites }) => cites));
  return usage.flatMap(({ action, reference: id, retailer, summaries, unmetered }) => {
    const [from] = [...summaries, ...unmetered].flatMap(({ period }) => period?.from ?? []).sort();
    if (from === undefined || action === 'cancel' || cancelled.has(id)) return [];
    return [{ type: 'customer.seen', id, at: startOfDay(from), retailer: retailer?.duns ?? null }];
  });
}

/** Invoices and usage. Findings are worked out when they are asked for, so none is stored. */
export const invoiceFamily = familyOfTypes(['810_02', '867_03'], {
  recordKinds: [invoiceKind],
  seriesOf: ({ content }) => content.tdsp.duns,
  keysOf({ content: { type, reference, action, cites, esiId } }) {
    const identity = invoiceKeys.document(type, reference);
    const cited = action !== 'original' && cites !== null ? [invoiceKeys.document(type, cites)] : [];
    const filedUnder = [...cited, invoiceKeys.billing(esiId)];
    const premise = type === '867_03' && esiId !== null ? esiId : undefined;
    return {
      identity,
      filedUnder,
      chain: [identity, ...cited],
      premise,
      informsPremises: premise !== undefined,
    };
  },
  derive(journal, { content }) {
    const { type, reference, action, cites, tdsp, date, esiId } = content;
    if (action !== 'cancel') {
      const data = {
        date,
        number: reference,
        tdsp: tdsp.duns,
        esiId,
        ownerKey: invoiceKeys.document(type, reference),
      };
      return type === '810_02' ? { kind: invoiceKind, data, exceptions: [] } : null;
    }
    const isCited = ({ content: other }: Entry<typeof content>): boolean =>
      other.reference === cites && other.action !== 'cancel' && other.tdsp.duns === tdsp.duns;
    if (only(journal.under(invoiceKeys.document(type, cites ?? '')), type).some(isCited)) return null;
    const cause = `${type} ${reference} cancels ${cites}, which the book does not have`;
    return unmatchedRecord(invoiceKeys.document(type, reference), parkedException(content, cause));
  },
  happenings: (_, entries) => signsOfCustomer(entries),
  keyAfterDeparture: invoiceKeys.billing,
  describe: () => [],
});
