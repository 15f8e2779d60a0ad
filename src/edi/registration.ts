import type { IsoDate } from '../market/dates.js';
import type { Layout } from '../market/layout.js';
import { ercot } from '../market/tdsps.js';
import type { Decoding } from './decoding.js';
import {
  esiIdSegment,
  ifPresent,
  optionalDate,
  optionalFlag,
  partySegment,
  valueAt,
  valuesFrom,
  writeDate,
  writeTime,
} from './elements.js';
import type { Party, Reason } from './messages.js';
import { marksRemoteMeter, remoteMeterSegment } from './premise-update.js';
import type { RegistrationMessage, RegistrationType } from './registration-messages.js';
import { readBgn } from './service-order.js';
import { quote } from './x12/problem.js';
import type { Segment } from './x12/types.js';

interface Shape {
  /** Who sends it, where only one side does. */
  sender?: 'retailer' | 'market';
  /** Whether it begins an order, and so need cite nothing. */
  opens?: true;
  /** What it answers, or where to read that. */
  answer?: 'reject' | 'inAsi' | 'inBgn';
  /** X12's maintenance type for ASI02, which we write and do not read. */
  maintenance: string;
}

const [add, remove, change, cancel] = ['021', '002', '001', '024'];

const shapes: Readonly<Record<RegistrationType, Shape>> = {
  '814_01': { sender: 'retailer', opens: true, maintenance: add },
  '814_02': { sender: 'market', answer: 'reject', maintenance: add },
  '814_05': { sender: 'market', answer: 'inAsi', maintenance: add },
  '814_06': { sender: 'market', opens: true, maintenance: remove },
  '814_08': { maintenance: cancel },
  '814_09': { answer: 'inAsi', maintenance: cancel },
  '814_12': { maintenance: change },
  '814_13': { answer: 'inAsi', maintenance: change },
  '814_16': { sender: 'retailer', opens: true, maintenance: add },
  '814_17': { sender: 'market', answer: 'reject', maintenance: add },
  '814_22': { sender: 'market', opens: true, maintenance: add },
  '814_24': { sender: 'retailer', opens: true, maintenance: remove },
  '814_25': { sender: 'market', answer: 'inAsi', maintenance: remove },
  '814_28': { sender: 'market', answer: 'inBgn', maintenance: add },
};

export const registrationTypes = Object.keys(shapes) as RegistrationType[];
export const isRegistrationType = (type: string): type is RegistrationType => Object.hasOwn(shapes, type);

/** Texas SET numbers its 814s up to this. */
const lastSuffix = 29;

/** Such as `814_05`, whether we track that or not. Null if the BGN names no Texas 814. */
export function typeOf814(bgn: Segment, layout: Layout): string | null {
  const suffix = valueAt(bgn, layout.registrationTypeElement) ?? '';
  const isKnown = /^\d\d?$/.test(suffix) && Number(suffix) >= 1 && Number(suffix) <= lastSuffix;
  return isKnown ? `814_${suffix.padStart(2, '0')}` : null;
}

type Service = NonNullable<RegistrationMessage['service']>;

/** Each service's code in the LIN, and the DTM with its date. */
const servicesIn = (layout: Layout): Record<Service, [code: string, date: string]> => ({
  moveIn: ['MVI', layout.moveInDate],
  moveOut: ['MVO', layout.moveOutDate],
  selfSelectedSwitch: ['SW', layout.selfSelectedDate],
});

const endsService = ({ type, service }: Pick<RegistrationMessage, 'type' | 'service'>): boolean =>
  shapes[type].maintenance === remove || (service === 'moveOut' && shapes[type].maintenance !== add);

/** What an 814's segments hold, before its type says what they mean. */
class Contents {
  sender: RegistrationMessage['sender'] = null;
  action: string | null = null;
  iteration: string | null = null;
  specialNeeds: boolean | null = null;
  isRemote = false;
  readonly codes: string[] = [];
  readonly dates = new Map<string, IsoDate | null>();
  readonly reasons = new Map<string, Reason[]>();

  constructor(private readonly decoding: Decoding) {}

  take(segment: Segment, tag: string, qualifier: string): boolean {
    const { decoding } = this;
    const { layout } = decoding;
    if (marksRemoteMeter(segment, layout)) this.isRemote = true;
    if (tag === 'N1') {
      if (valueAt(segment, 6) === layout.senderMark) this.sender = qualifier === 'SJ' ? 'retailer' : 'market';
      return qualifier === 'AY';
    }
    if (tag === 'LIN') this.codes.push(...valuesFrom(segment, 2));
    else if (tag === 'ASI') this.action = qualifier;
    else if ((tag === 'DTM' || tag === 'REF') && qualifier === layout.iterationCounter) {
      this.iteration = valuesFrom(segment, 2).join('').replace(/\D/g, '').padEnd(14, '0');
    } else {
      return tag === 'DTM'
        ? this.takeDate(segment, qualifier)
        : tag === 'REF' && this.takeRef(segment, qualifier);
    }
    return true;
  }

  private takeDate(segment: Segment, qualifier: string): boolean {
    const { moveInDate, moveOutDate, selfSelectedDate, scheduledStart, scheduledEnd } = this.decoding.layout;
    const isRead = [moveInDate, moveOutDate, selfSelectedDate, scheduledStart, scheduledEnd].includes(
      qualifier,
    );
    if (isRead) this.dates.set(qualifier, this.decoding.date(segment, 2));
    return isRead;
  }

  private takeRef(segment: Segment, qualifier: string): boolean {
    const { decoding, reasons } = this;
    const { registrationReject, unexecutableReason, registrationStatus } = decoding.layout;
    if ([registrationReject, unexecutableReason, registrationStatus].includes(qualifier)) {
      const reason = { code: valueAt(segment, 2) ?? '', text: valueAt(segment, 3) };
      reasons.set(qualifier, [...(reasons.get(qualifier) ?? []), reason]);
      return true;
    }
    const specialNeeds = decoding.specialNeedsIn(segment);
    if (specialNeeds !== null) this.specialNeeds ||= specialNeeds;
    return specialNeeds !== null;
  }
}

/** Where the code is not one that we know, a reason still says what the answer is. */
function answerOf(
  shape: Shape,
  bgn: Segment,
  { action, reasons }: Contents,
  layout: Layout,
): RegistrationMessage['answer'] {
  if (shape.answer === 'inAsi') {
    if (action === layout.registrationAccepted) return 'accept';
    return action === layout.registrationRejected || reasons.has(layout.registrationReject) ? 'reject' : null;
  }
  if (shape.answer !== 'inBgn') return shape.answer ?? null;
  const code = valueAt(bgn, layout.registrationOutcomeElement);
  if (code === layout.registrationPermit) return 'permitRequired';
  const isUnexecutable = code?.padStart(2, '0') === layout.registrationUnexecutable.padStart(2, '0');
  return isUnexecutable || reasons.has(layout.unexecutableReason) ? 'unexecutable' : null;
}

export function decodeRegistration(decoding: Decoding, bgn: Segment): RegistrationMessage | null {
  const { layout } = decoding;
  const type = typeOf814(bgn, layout) ?? '';
  if (!isRegistrationType(type)) {
    const element = layout.registrationTypeElement;
    return decoding.setAside(
      [bgn, element],
      `${quote(bgn[element] ?? '')} is no kind of 814 that we know`,
      'registrationTypeElement',
    );
  }
  const header = { ...readBgn(decoding, bgn), cites: valueAt(bgn, layout.registrationCitesElement) };
  const contents = new Contents(decoding);
  decoding.walk(bgn, (segment, tag, qualifier) => contents.take(segment, tag, qualifier));
  const { esiId, retailer, tdsp } = decoding;
  const { codes, dates, iteration, specialNeeds } = contents;
  const shape = shapes[type];
  const answer = answerOf(shape, bgn, contents, layout);
  if (esiId === null) return decoding.setAside([bgn], 'There is no REF~Q5 with an ESI ID');
  if (header.cites === null && !shape.opens) {
    return decoding.setAside(
      [bgn, layout.registrationCitesElement],
      `This ${type} cites no order`,
      'registrationCitesElement',
    );
  }
  if (shape.answer && !answer) {
    const setting = shape.answer === 'inAsi' ? 'registrationAccepted' : 'registrationOutcomeElement';
    return decoding.setAside([bgn], `This ${type} gives no answer that we know`, setting);
  }

  const services = Object.entries(servicesIn(layout)) as [Service, [string, string]][];
  const [service = null, [, qualifier = ''] = []] =
    services.find(([, [, date]]) => dates.has(date)) ??
    services.find(([, [code]]) => codes.includes(code)) ??
    [];
  const [start = null, end = null] = [dates.get(layout.scheduledStart), dates.get(layout.scheduledEnd)];
  const requestedDate = dates.get(qualifier) ?? null;
  if (requestedDate === null && (type === '814_16' || type === '814_24')) {
    const setting = type === '814_16' ? 'moveInDate' : 'moveOutDate';
    decoding.warn(
      'dateMissing',
      [bgn],
      `This ${type} has no DTM~${layout[setting]} with its date. Check layout.${setting} in the settings.`,
    );
  }
  return {
    type,
    ...header,
    sender: shape.sender ?? contents.sender,
    esiId,
    retailer,
    tdsp,
    answer,
    service,
    requestedDate,
    scheduledDate: endsService({ type, service }) ? (end ?? start) : (start ?? end),
    iteration,
    reasons: [...contents.reasons.values()].flat(),
    specialNeeds,
    ...(contents.isRemote && { remoteMeter: true }),
  };
}

/** All of them pass through ERCOT, which is the sender of what the TDSP says. */
export function marketParties(
  message: { tdsp: Party | null; retailer: Party | null },
  sender: RegistrationMessage['sender'],
  { senderMark }: Layout,
): Segment[] {
  const markOf = (side: typeof sender): string =>
    sender === null ? '' : sender === side ? senderMark : '40';
  const write = (role: string, mark: string) => (party: Party) => partySegment(role, party, mark);
  return [
    ...ifPresent(message.tdsp, write('8S', '')),
    partySegment('AY', ercot, markOf('market')),
    ...ifPresent(message.retailer, write('SJ', markOf('retailer'))),
  ];
}

export function encodeRegistration(message: RegistrationMessage, layout: Layout): Segment[] {
  const { type, answer, service, iteration, otherSegments } = message;
  const bgn = ['BGN', answer === 'accept' || answer === 'reject' ? '11' : '13', message.reference];
  bgn.push(writeDate(message.date), writeTime(message.time));
  bgn[layout.registrationCitesElement] = message.cites ?? '';
  if (answer === 'permitRequired') bgn[layout.registrationOutcomeElement] = layout.registrationPermit;
  if (answer === 'unexecutable') bgn[layout.registrationOutcomeElement] = layout.registrationUnexecutable;
  bgn[layout.registrationTypeElement] = String(Number(type.slice(4)));
  const [code, dateQualifier] = service ? servicesIn(layout)[service] : [];
  const action =
    answer === 'accept'
      ? layout.registrationAccepted
      : answer === 'reject'
        ? layout.registrationRejected
        : '7';
  const reasonQualifier =
    answer === 'reject'
      ? layout.registrationReject
      : answer === 'unexecutable'
        ? layout.unexecutableReason
        : layout.registrationStatus;
  return [
    Array.from(bgn, (value: string | undefined) => value ?? ''),
    ...marketParties(message, message.sender, layout),
    ['LIN', '1', 'SH', 'EL', 'SH', 'CE', ...(code ? ['SH', code] : [])],
    ['ASI', action, shapes[type].maintenance],
    ...esiIdSegment(message.esiId),
    ...message.reasons.map((reason) => ['REF', reasonQualifier, reason.code, reason.text ?? '']),
    ...optionalFlag(layout.specialNeeds, message.specialNeeds ?? undefined),
    ...remoteMeterSegment(message, layout),
    ...(dateQualifier ? optionalDate(dateQualifier, message.requestedDate) : []),
    ...optionalDate(
      endsService(message) ? layout.scheduledEnd : layout.scheduledStart,
      message.scheduledDate,
    ),
    ...ifPresent(iteration, (digits) => [
      'DTM',
      layout.iterationCounter,
      digits.slice(0, 8),
      digits.slice(8),
    ]),
    ...otherSegments,
  ];
}
