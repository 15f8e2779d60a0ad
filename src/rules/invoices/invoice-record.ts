import type { IsoDate } from '../../market/dates.js';
import type { RecordKind } from '../family/record.js';
import { rankOf } from '../journal/rank.js';

/** What is stored of an invoice: just enough to find it in a list. Its findings are never stored. */
export interface InvoiceListing {
  date: IsoDate;
  number: string;
  /** The TDSP's DUNS. */
  tdsp: string;
  esiId: string | null;
  ownerKey: string;
}

export const rankOfInvoice = ({
  date,
  number,
  tdsp,
}: Pick<InvoiceListing, 'date' | 'number' | 'tdsp'>): string => rankOf(date, number, tdsp);

export const invoiceKind: RecordKind<InvoiceListing> = {
  name: 'invoice',
  index: ({ ownerKey }) => ({ ownerKey }),
  rank: rankOfInvoice,
};
