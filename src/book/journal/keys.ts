import { withoutLeadingZeros } from '../../edi/acknowledgement.js';
import { hash53 } from '../../edi/x12/hash.js';
import type { Group } from '../../edi/x12/types.js';
import { cutsPower, isReconnect, isSwitchHold } from '../../market/purposes.js';
import { baseDuns } from '../../market/tdsps.js';
import type { Entry } from './entry.js';

/** The keys under which journal entries are filed, and which writers lock. */
export const keys = {
  /** A request with this reference, and whatever answers or amends it. */
  order: (reference: string) => `o:${reference}`,
  /** A 650_02, 650_04 or 814_20, by the TDSP's own reference. */
  fromTdsp: (reference: string) => `t:${reference}`,
  /** A premise's notices, 814_20s and recorded facts. */
  premise: (esiId: string) => `p:${esiId}`,
  /** A premise's switch-hold requests. */
  holds: (esiId: string) => `h:${esiId}`,
  /** An invoice or usage report with this number, and whatever cancels or replaces it. */
  document: (type: string, reference: string) => `d:${type}:${reference}`,
  /** A premise's invoices and usage. */
  billing: (esiId: string | null) => `b:${esiId ?? ''}`,
  /** The requests that went out in a group. */
  sent: (group: string) => `s:${group}`,
  /** The 997s for that group. */
  acknowledged: (group: string) => `a:${group}`,
  note: (id: string) => `n:${id}`,
  idempotency: (retailer: string, key: string) => `k:${retailer}:${key}`,
  moratoriums: 'moratoriums',
} as const;

/** Names a group as both its sender and the 997 for it can. */
export const groupName = (retailer: string, tdsp: string, control: string): string =>
  `${baseDuns(retailer)}:${baseDuns(tdsp)}:${withoutLeadingZeros(control)}`;

const groupKeys = new WeakMap<Group, { sent: string; acknowledged: string }>();

/** The keys of a group of requests, and of the 997s for it. */
export function keysOfSentGroup(group: Group): { sent: string; acknowledged: string } {
  let found = groupKeys.get(group);
  if (!found) {
    const name = groupName(group.sender, group.receiver, group.control);
    groupKeys.set(group, (found = { sent: keys.sent(name), acknowledged: keys.acknowledged(name) }));
  }
  return found;
}

export function nameOfAcknowledgedGroup({ envelopes, content }: Entry): string {
  const group = envelopes[0]?.group;
  return groupName(group?.receiver ?? '', group?.sender ?? '', content?.type === '997' ? content.group : '');
}

/** Whether an order bears on its premise's power or hold. No other order ever loads its premise. */
export const affectsPremise = (purpose: string): boolean =>
  cutsPower(purpose) || isReconnect(purpose) || isSwitchHold(purpose);

/** The key under which a repeat of this entry, or a reuse of its reference, would be found. */
export const identityKey = (entry: Entry): string => (entry.identity ??= findIdentityKey(entry));

function findIdentityKey(entry: Entry): string {
  const { content } = entry;
  if (!content) return `x:${hash53(entry.text)}`;
  switch (content.type) {
    case '650_01':
      return keys.order(content.reference);
    case '650_02':
    case '650_04':
    case '814_20':
      return keys.fromTdsp(content.reference);
    case '810_02':
    case '867_03':
      return keys.document(content.type, content.reference);
    case '997':
      return keys.acknowledged(nameOfAcknowledgedGroup(entry));
    default:
      return keys.note(content.id);
  }
}

/** The key of what an entry cites, where it cannot take effect without it or has an effect on it. */
export const citedKey = (entry: Entry): string | null => (entry.cited ??= findCitedKey(entry));

function findCitedKey({ content, meta }: Entry): string | null {
  if (meta.refused || !content || !('cites' in content) || content.cites === null) return null;
  if (content.type === '650_02' || (content.type === '650_01' && content.action !== 'original')) {
    return keys.order(content.cites);
  }
  const isDocument = content.type === '810_02' || content.type === '867_03';
  return isDocument && content.action !== 'original' ? keys.document(content.type, content.cites) : null;
}

/** Every key that an entry is filed under. */
export function linksOf(entry: Entry): string[] {
  const { content, meta } = entry;
  const links = [identityKey(entry)];
  const cited = citedKey(entry);
  if (cited !== null && cited !== links[0]) links.push(cited);
  if (meta.refused || !content) return links;
  switch (content.type) {
    case '650_01':
      for (const { group } of entry.envelopes) {
        const key = group && keysOfSentGroup(group).sent;
        if (key && !links.includes(key)) links.push(key);
      }
      if (content.action === 'original' && isSwitchHold(content.purpose)) {
        links.push(keys.holds(content.esiId));
      }
      if (meta.dispatch?.idempotencyKey) {
        links.push(keys.idempotency(content.retailer.duns, meta.dispatch.idempotencyKey));
      }
      break;
    case '650_04':
    case '814_20':
    case 'fact':
      links.push(keys.premise(content.esiId));
      break;
    case '810_02':
    case '867_03':
      links.push(keys.billing(content.esiId));
      break;
    case 'moratorium':
      links.push(keys.moratoriums);
      break;
    case 'retraction':
    case 'resolution':
      links.push(content.home);
  }
  return links;
}
