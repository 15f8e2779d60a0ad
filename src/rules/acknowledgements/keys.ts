import { setsCountedIn, withoutLeadingZeros } from '../../edi/acknowledgement.js';
import type { Group, Interchange } from '../../edi/x12/types.js';
import { baseDuns } from '../../market/tdsps.js';
import type { EntryOf } from '../journal/entry.js';
import type { Envelope } from '../journal/envelope.js';

/** The key of the requests that went out under one control number, and the key of what acknowledges them. */
export interface TransmissionKeys {
  sent: string;
  acknowledged: string;
}

/** Names a transmission as both its sender and the acknowledgement of it can. */
export const transmissionName = (retailer: string, tdsp: string, control: string): string =>
  `${baseDuns(retailer)}:${baseDuns(tdsp)}:${withoutLeadingZeros(control)}`;

export const transmissionKeys = (name: string): TransmissionKeys => ({
  sent: `s:${name}`,
  acknowledged: `a:${name}`,
});

export const nameOfSent = (header: Group | Interchange | null): string | null =>
  header && transmissionName(header.sender, header.receiver, header.control);

const knownKeys = new WeakMap<Group | Interchange, TransmissionKeys[]>();

/** A 997 names the group, and a TA1 the interchange. Mostly the two have one name. */
export function keysOfTransmission({ group, interchange }: Envelope): readonly TransmissionKeys[] {
  const header = group ?? interchange;
  if (!header) return [];
  let found = knownKeys.get(header);
  if (!found) {
    found = [...new Set([group, interchange].flatMap((one) => nameOfSent(one) ?? []))].map(transmissionKeys);
    knownKeys.set(header, found);
  }
  return found;
}

export function nameOfAcknowledged({ envelopes: [envelope], content }: AcknowledgementEntry): string {
  const [header, control] =
    content.type === 'TA1' ? [envelope?.interchange, content.control] : [envelope?.group, content.group];
  return transmissionName(header?.receiver ?? '', header?.sender ?? '', control);
}

export type AcknowledgementEntry = EntryOf<'997' | 'TA1'>;

/** About how many entries must be read to derive a set, before it is decoded. A 997 needs its whole group. */
export function workFor(code: string, text: string): number {
  if (code !== '997' && code !== 'TA1') return 1;
  // Whoever rejects a whole group may not have counted it.
  return 1 + ((!/^AK9.R/m.test(text) && setsCountedIn(text)) || usualGroupSize);
}

const usualGroupSize = 500;

/** Whether it rejects some sets of its group by their numbers. */
export const namesRejections = ({ content }: AcknowledgementEntry): boolean =>
  content.type === '997' && !content.rejected && content.sets.some(({ rejected }) => rejected);
