import type { UsageMessage } from '../edi/messages.js';
import type { InitialRead, RegistrationMessage, RegistrationType } from '../edi/registration-messages.js';
import { addDays } from '../market/dates.js';
import { defaults, usage } from './builders.js';

const sentByRetailer: readonly string[] = ['814_01', '814_08', '814_12', '814_16', '814_24'];

const answers: Partial<Record<RegistrationType, RegistrationMessage['answer']>> = {
  '814_02': 'reject',
  '814_05': 'accept',
  '814_09': 'accept',
  '814_13': 'accept',
  '814_17': 'reject',
  '814_25': 'accept',
  '814_28': 'unexecutable',
};

/**
 * An 814 of a move-in, a switch or a move-out. Unless told otherwise, an answer accepts if it can, an 814_28 is
 * unexecutable, an 814_08 or 814_12 is ours, and a move-in or move-out is for its own date.
 */
export function registrationMessage(
  type: RegistrationType,
  reference: string,
  fields: Partial<RegistrationMessage> = {},
): RegistrationMessage {
  const service = type === '814_16' ? 'moveIn' : type === '814_24' ? 'moveOut' : null;
  return {
    ...defaults,
    type,
    reference,
    time: null,
    cites: null,
    sender: sentByRetailer.includes(type) ? 'retailer' : 'market',
    answer: answers[type] ?? null,
    service,
    requestedDate: service && (fields.date ?? defaults.date),
    scheduledDate: null,
    iteration: null,
    reasons: [],
    specialNeeds: null,
    otherSegments: [],
    ...fields,
  };
}

/** An 867_04 that completes the order with this reference, sent on the date of its read. */
export function initialRead(order: string, readDate: string, fields: Partial<InitialRead> = {}): InitialRead {
  const reference = `IN${order}`.slice(0, 30);
  return {
    ...defaults,
    type: '867_04',
    reference,
    date: readDate,
    time: null,
    cites: order,
    readDate,
    meter: 'M1',
    otherSegments: [],
    ...fields,
  };
}

/** A final 867_03 that completes the order with this reference, sent on the date of its read. */
export function finalRead(order: string, readDate: string, fields: Partial<UsageMessage> = {}): UsageMessage {
  const summaries = [{ period: { from: addDays(readDate, -20), to: readDate }, kwh: '400' }];
  return usage(`FI${order}`.slice(0, 30), 0, {
    date: readDate,
    summaries,
    final: { order, date: readDate },
    ...fields,
  });
}
