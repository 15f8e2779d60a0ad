import { centralDate, centralTime, parseInstant } from '../market/central-time.js';
import { defaultLayout, type Layout } from '../market/layout.js';
import { baseDuns } from '../market/tdsps.js';
import { encodeAcknowledgement } from './acknowledgement.js';
import { writeDate, writeTime } from './elements.js';
import { encodeInitialRead } from './initial-read.js';
import { encodeInvoice } from './invoice.js';
import type { Message } from './messages.js';
import { encodeNotice } from './notice.js';
import { encodeRequest } from './order-request.js';
import { encodeResponse } from './order-response.js';
import { encodePremiseUpdate } from './premise-update.js';
import { encodeRegistration } from './registration.js';
import { encodeUsage } from './usage.js';
import type { Delimiters, Group, Interchange } from './x12/types.js';
import { defaultDelimiters, terminate, writeEnvelope, writeSetLines, type SetBody } from './x12/write.js';

/** How to write EDI. */
export interface WriteOptions {
  /** `*`, `>` and `~` unless given. */
  delimiters?: Delimiters;
  /** Replacements for the qualifiers and codes that are assumptions. */
  layout?: Partial<Layout>;
}

/** Who sends an interchange to whom, when, and under what number. */
export interface InterchangeOptions extends WriteOptions {
  /** The sender's DUNS, for the GS. */
  sender: string;
  /** The receiver's DUNS, for the GS. */
  receiver: string;
  /** ISA06. Unless given, the first nine digits of the sender's DUNS. */
  senderInterchangeId?: string;
  /** ISA08. Unless given, the first nine digits of the receiver's DUNS. */
  receiverInterchangeId?: string;
  /** ISA05. 01 unless given. */
  senderQualifier?: string;
  /** ISA07. 01 unless given. */
  receiverQualifier?: string;
  /** ISA13 and GS06. It must never repeat for a partner. */
  controlNumber: number;
  /** A time with no offset is Central time. */
  at: Date | string;
  /** Marks it as test traffic in ISA15. */
  test?: boolean;
}

const functionalIds: Readonly<Record<string, string>> = {
  650: 'MO',
  814: 'GE',
  810: 'IN',
  867: 'PT',
  997: 'FA',
};
export const largestControlNumber = 999_999_999;

const dunsQualifier = '01';

/** An ISA qualifier, where it is not the one that we write anyway. */
export const unlessDuns = (qualifier: string | undefined): string | undefined =>
  qualifier === dunsQualifier || qualifier === '' ? undefined : qualifier;

export function encodeMessage(message: Message, layout: Layout): SetBody {
  const code = message.type.slice(0, 3);
  switch (message.type) {
    case '650_01':
      return { code, segments: encodeRequest(message, layout) };
    case '650_02':
      return { code, segments: encodeResponse(message, layout) };
    case '650_04':
      return { code, segments: encodeNotice(message, layout) };
    case '814_20':
      return { code, segments: encodePremiseUpdate(message, layout) };
    case '810_02':
      return { code, segments: encodeInvoice(message, layout) };
    case '867_03':
      return { code, segments: encodeUsage(message, layout) };
    case '867_04':
      return { code, segments: encodeInitialRead(message, layout) };
    case '997':
      return { code, segments: encodeAcknowledgement(message) };
    default:
      return { code, segments: encodeRegistration(message, layout) };
  }
}

/** The ISA and GS for sets that are all of one kind. */
export function envelopeFor(
  sets: readonly SetBody[],
  options: InterchangeOptions,
): { interchange: Interchange; group: Group } {
  const { sender, receiver, controlNumber } = options;
  const at = parseInstant(options.at);
  const functionalId = functionalIds[sets[0]?.code ?? ''];
  if (at === null) throw new RangeError('"at" must be a Date or an ISO 8601 date-time.');
  if (!functionalId || sets.some(({ code }) => code !== sets[0]?.code)) {
    throw new RangeError(
      'An interchange needs one or more messages of one kind. Write each kind on its own.',
    );
  }
  if (!Number.isInteger(controlNumber) || controlNumber < 1 || controlNumber > largestControlNumber) {
    throw new RangeError(`A control number must be a whole number from 1 to ${largestControlNumber}.`);
  }
  const control = String(controlNumber);
  const [date, time] = [writeDate(centralDate(at)), writeTime(centralTime(at).slice(0, 5))];
  return {
    interchange: {
      senderQualifier: options.senderQualifier ?? dunsQualifier,
      sender: options.senderInterchangeId ?? baseDuns(sender),
      receiverQualifier: options.receiverQualifier ?? dunsQualifier,
      receiver: options.receiverInterchangeId ?? baseDuns(receiver),
      control: control.padStart(9, '0'),
      test: options.test ?? false,
    },
    group: { functionalId, sender, receiver, date, time, control },
  };
}

/** Writes one transaction set with no envelope. It checks no rule: the order book's requests do that. */
export function writeTransaction(
  message: Message,
  options: WriteOptions & { control?: string } = {},
): string {
  const { control = '0001', delimiters = defaultDelimiters } = options;
  const body = encodeMessage(message, { ...defaultLayout, ...options.layout });
  return terminate(writeSetLines(body, control, delimiters), delimiters);
}

/** Writes messages of one kind as an interchange of one group, with its padding, counts and numbers. */
export function writeInterchange(messages: readonly Message[], options: InterchangeOptions): string {
  const layout = { ...defaultLayout, ...options.layout };
  const sets = messages.map((message) => encodeMessage(message, layout));
  return writeEnvelope(sets, envelopeFor(sets, options), options.delimiters ?? defaultDelimiters);
}
