import { isKnownPurpose, lookUp, transactionTypeOf, transactionTypes } from '../market/purposes.js';
import type { Decoding } from './decoding.js';
import { valueAt, writeDate, writeTime } from './elements.js';
import type { MessageHeader } from './messages.js';
import { quote } from './x12/problem.js';
import type { Segment } from './x12/types.js';

/** The BGN, which is the same on every 650 and on the 814_20. */
export function readBgn(decoding: Decoding, bgn: Segment): MessageHeader {
  const { reference, date } = decoding.header(bgn, 2, 3);
  decoding.checkReference(bgn, 6);
  if (valueAt(bgn, 5) !== null && valueAt(bgn, 4) === null) {
    decoding.violation([bgn, 5], 'BGN05 gives a time zone, so BGN04 must give a time.');
  }
  return {
    reference,
    ...decoding.moment(bgn, 3, date),
    cites: valueAt(bgn, 6),
    otherSegments: decoding.otherSegments,
  };
}

export function writeBgn(
  kind: string,
  message: MessageHeader,
  purpose: string | null,
  action: string,
): Segment {
  const { reference, date, time, cites } = message;
  const type = transactionTypeOf(purpose ?? '') ?? '';
  return ['BGN', kind, reference, writeDate(date), writeTime(time), '', cites ?? '', type, action];
}

export const serviceOrderLevel: Segment = ['HL', '1', '', 'EV', '0'];

/** The purpose code of the first REF~8X, checked against BGN07. */
export function readPurpose(decoding: Decoding, bgn: Segment, [ref, ...others]: Segment[]): string | null {
  const purpose = valueAt(ref, 2);
  const type = valueAt(bgn, 7);
  if (purpose === null) return null;
  for (const other of others.filter((segment) => valueAt(segment, 2) !== purpose)) {
    decoding.violation(
      [other, 2],
      'A second REF~8X gives another purpose code. Only the first is used; send one set for each.',
    );
  }
  if (!isKnownPurpose(purpose)) decoding.unknownCode([ref, 2], 'Purpose code', purpose);
  const needed = transactionTypeOf(purpose);
  if (type === null) {
    decoding.violation(
      [bgn, 7],
      `BGN07 is empty, but it is required${needed ? `: ${purpose} needs ${needed}` : ''}.`,
    );
  } else if (needed && type !== needed) {
    const meaning = lookUp(transactionTypes, type);
    const given = meaning ? `${type} is ${meaning}` : `${quote(type)} is no transaction type`;
    decoding.violation([bgn, 7], `BGN07 ${given}, but purpose code ${purpose} needs ${needed}.`);
  }
  return purpose;
}

/** Adds an MTX's text to the comments so far, whichever of its elements holds it. */
export function appendComments(comments: string | null, mtx: Segment): string | null {
  const text = [valueAt(mtx, 2), valueAt(mtx, 3)].filter(Boolean).join(' ');
  // `join` would copy all of the comments so far, for every MTX.
  return comments && text ? `${comments} ${text}` : comments || text || null;
}
