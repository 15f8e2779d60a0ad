import { familyOfTypes } from '../family/family.js';
import { parkedException, unmatchedRecord } from '../family/unmatched.js';
import { only, type Entry } from '../journal/entry.js';

export const invoiceKeys = {
  /** An invoice or usage report with this number, and whatever cancels or replaces it. */
  document: (type: string, reference: string) => `d:${type}:${reference}`,
  /** A premise's invoices and usage. */
  billing: (esiId: string | null) => `b:${esiId ?? ''}`,
} as const;

/** Invoices and usage. Findings are worked out when they are asked for, so only a parked cancel is stored. */
export const invoiceFamily = familyOfTypes(['810_02', '867_03'], {
  recordKinds: [],
  seriesOf: ({ content }) => content.tdsp.duns,
  keysOf({ content: { type, reference, action, cites, esiId } }) {
    const identity = invoiceKeys.document(type, reference);
    const cited = action !== 'original' && cites !== null ? [invoiceKeys.document(type, cites)] : [];
    return { identity, filedUnder: [...cited, invoiceKeys.billing(esiId)], chain: [identity, ...cited] };
  },
  derive(journal, { content }) {
    const { type, reference, action, cites, tdsp } = content;
    if (action !== 'cancel') return null;
    const isCited = ({ content: other }: Entry<typeof content>): boolean =>
      other.reference === cites && other.action !== 'cancel' && other.tdsp.duns === tdsp.duns;
    if (only(journal.under(invoiceKeys.document(type, cites ?? '')), type).some(isCited)) return null;
    const cause = `${type} ${reference} cancels ${cites}, which the book does not have`;
    return unmatchedRecord(invoiceKeys.document(type, reference), parkedException(content, cause));
  },
  describe: () => [],
});
