import { withoutLeadingZeros } from '../../edi/acknowledgement.js';
import type { Acknowledgement } from '../../edi/messages.js';
import type { Group } from '../../edi/x12/types.js';
import { baseDuns } from '../../market/tdsps.js';
import type { Entry } from '../journal/entry.js';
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

const groupKeys = new WeakMap<Group, TransmissionKeys[]>();

export function keysOfTransmission({ group }: Envelope): readonly TransmissionKeys[] {
  if (!group) return [];
  let found = groupKeys.get(group);
  if (!found) {
    found = [transmissionKeys(transmissionName(group.sender, group.receiver, group.control))];
    groupKeys.set(group, found);
  }
  return found;
}

export function nameOfAcknowledged({ envelopes, content }: Entry<Acknowledgement>): string {
  const group = envelopes[0]?.group;
  return transmissionName(group?.receiver ?? '', group?.sender ?? '', content.group);
}
