import type { RegistrationEvent } from '../../machines/registration.js';
import type { Market } from '../../market/market.js';
import {
  eventOfEntry,
  kindOpenedBy,
  orderOf,
  readDateOf,
  type RegistrationEntry,
  type RegistrationKind,
} from './entries.js';

export const kindWords: Readonly<Record<RegistrationKind, string>> = {
  switch: 'Switch',
  moveIn: 'Move-in',
  moveOut: 'Move-out',
  loss: 'Loss',
  csaGain: 'CSA gain',
};

const openingWords: Readonly<Record<RegistrationKind, string>> = {
  switch: 'Asked for a switch',
  moveIn: 'Asked for a move-in',
  moveOut: 'Asked for a move-out',
  loss: 'ERCOT says that we will lose the premise',
  csaGain: "ERCOT says that we will gain the premise, under a landlord's agreement",
};

const eventWords: Readonly<Record<RegistrationEvent['type'], string>> = {
  'response.scheduled': 'Scheduled',
  'response.rejected': 'Rejected',
  'response.permitRequired': 'A permit is required',
  'response.unexecutable': 'Unexecutable',
  'cancel.requested': 'Asked for a cancel',
  'cancel.accepted': 'The cancel is accepted',
  'cancel.rejected': 'The cancel is rejected',
  'cancel.imposed': 'Cancelled by ERCOT',
  'change.requested': 'Asked for a change of date',
  'change.accepted': 'The change of date is accepted',
  'change.rejected': 'The change of date is rejected',
  'change.imposed': 'ERCOT changed the date',
  'meter.read': 'The meter was read',
};

/** How one of a registration's messages reads in its premise's history. */
export function describeRegistrationEntry(market: Market, entry: RegistrationEntry): string {
  const { content } = entry;
  const [kind, event, order] = [kindOpenedBy(content.type), eventOfEntry(entry), orderOf(entry)];
  const citing = order === null || order === content.reference ? '' : ` (${order})`;
  if (!('sender' in content)) {
    const whose = content.type === '867_04' ? "a new customer's first" : "the customer's last";
    return event
      ? `${eventWords[event]} on ${readDateOf(entry)}, as ${whose}${citing}`
      : `A final read is cancelled, to be billed again${citing}`;
  }
  const words = kind ? openingWords[kind] : event ? eventWords[event] : "Answered ERCOT's request";
  const date = content.scheduledDate ?? content.requestedDate;
  const why = market.describeReasons(content.reasons);
  return `${words}${date && content.answer !== 'reject' ? `, for ${date}` : ''}${citing}${why ? `: ${why}` : ''}`;
}
