import type { UsageMessage } from '../../edi/messages.js';
import type { InitialRead, RegistrationMessage } from '../../edi/registration-messages.js';
import { isRegistrationType } from '../../edi/registration.js';
import { registrationEventOf, type RegistrationEvent } from '../../machines/registration.js';
import { compareText, type IsoDate } from '../../market/dates.js';
import { lookUp } from '../../market/purposes.js';
import { baseDuns, ercot } from '../../market/tdsps.js';
import type { Entry } from '../journal/entry.js';

/** Which way a registration moves a customer. Later releases may add kinds. */
export type RegistrationKind = 'switch' | 'moveIn' | 'moveOut' | 'loss' | 'csaGain';

export type RegistrationEntry = Entry<RegistrationMessage | InitialRead | UsageMessage>;
export type OpeningEntry = Entry<RegistrationMessage>;

const kindsOpenedBy: Readonly<Record<string, RegistrationKind>> = {
  '814_01': 'switch',
  '814_16': 'moveIn',
  '814_24': 'moveOut',
  '814_06': 'loss',
  '814_22': 'csaGain',
};

export const registrationKinds = Object.values(kindsOpenedBy);
export const kindOpenedBy = (type: string): RegistrationKind | undefined => lookUp(kindsOpenedBy, type);
export const opensOrder = (entry: RegistrationEntry): entry is OpeningEntry =>
  kindOpenedBy(entry.content.type) !== undefined;

const gains = ['814_01', '814_02', '814_05', '814_16', '814_17', '814_22', '867_04'];
const losses = ['814_06', '814_24', '814_25', '867_03'];

/** One reference can both lose us a customer and gain us the next. A cancel or a change is for either order. */
export const sideOf = (type: string): 'gain' | 'loss' | null =>
  gains.includes(type) ? 'gain' : losses.includes(type) ? 'loss' : null;

/** Whether an entry is one of a registration's, which a cancel of a final 867_03 is, for its history. */
export function isOfRegistration(entry: Entry): entry is RegistrationEntry {
  const { content, meta } = entry;
  if (!content || meta.refused) return false;
  if (content.type === '867_03') return content.final !== undefined && content.esiId !== null;
  return content.type === '867_04' || isRegistrationType(content.type);
}

/** The first request's BGN02. ERCOT's notice of a loss or a gain cites another retailer's. */
export function orderOf({ content }: RegistrationEntry): string | null {
  if (content.type === '867_03') return content.final?.order ?? null;
  if (kindOpenedBy(content.type) === undefined) return content.cites;
  return content.type === '814_06' || content.type === '814_22'
    ? (content.cites ?? content.reference)
    : content.reference;
}

export const registrationKeys = {
  /** A message with this reference of its own. */
  message: ({ esiId, reference }: RegistrationEntry['content']) => `g:${esiId}:${reference}`,
  /** The first message of each order with this reference, at any premise. */
  named: (reference: string) => `r:${reference}`,
  /** All the messages of an order. */
  order: (entry: RegistrationEntry) => `r:${entry.content.esiId}:${orderOf(entry) ?? ''}`,
} as const;

/** An entry's message. Where no party is marked as its sender, its envelope says. */
export function messageOf({ content, envelopes }: RegistrationEntry): RegistrationEntry['content'] {
  if (!('sender' in content) || content.sender !== null) return content;
  const isErcot = (duns = ''): boolean => baseDuns(duns) === ercot.duns;
  if (envelopes.some(({ group }) => isErcot(group?.sender))) return { ...content, sender: 'market' };
  return envelopes.some(({ group }) => isErcot(group?.receiver))
    ? { ...content, sender: 'retailer' }
    : content;
}

export const eventOfEntry = (entry: RegistrationEntry): RegistrationEvent['type'] | null =>
  registrationEventOf(messageOf(entry))?.type ?? null;

export const readDateOf = ({ content }: RegistrationEntry): IsoDate | null =>
  content.type === '867_04'
    ? content.readDate
    : content.type === '867_03'
      ? (content.final?.date ?? null)
      : null;

export const byDate = ({ content: a }: RegistrationEntry, { content: b }: RegistrationEntry): number =>
  compareText(a.date, b.date) || compareText(a.reference, b.reference) || compareText(a.type, b.type);
