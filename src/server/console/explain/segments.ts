import type { Transaction } from '../../../edi/decode.js';
import { nameOfCode, valueAt } from '../../../edi/elements.js';
import { actionCodes } from '../../../edi/order-request.js';
import { answerCodes } from '../../../edi/order-response.js';
import { isRegistrationType } from '../../../edi/registration.js';
import type { Segment } from '../../../edi/x12/types.js';
import type { Market } from '../../../market/market.js';
import { lookUp, transactionTypes } from '../../../market/purposes.js';
import { capitalized, nameWords } from '../words.js';
import { acknowledgementMeanings } from './acknowledgements.js';
import { billingMeanings } from './billing.js';
import { coded, dateAt, labelled, listed, type Meaning, type Part, type Reading } from './meaning.js';
import { qualifiedMeanings } from './qualified.js';
import { initialReadMeanings, registrationMeanings } from './registrations.js';

const typeWords: Readonly<Record<string, string>> = {
  '650_01': 'service order request',
  '650_02': 'service order response',
  '650_04': 'notice from the TDSP',
  '814_01': 'switch request',
  '814_02': 'switch rejection',
  '814_05': 'answer to a switch or move-in',
  '814_06': 'notice of a loss',
  '814_08': 'cancel of a registration',
  '814_09': 'answer to a cancel',
  '814_12': 'change of date',
  '814_13': 'answer to a change of date',
  '814_16': 'move-in request',
  '814_17': 'move-in rejection',
  '814_22': "notice of a gain under a landlord's agreement",
  '814_24': 'move-out request',
  '814_25': 'answer to a move-out',
  '814_28': 'permit required, or unexecutable',
  '814_20': "change to a premise's record",
  '810_02': 'invoice',
  '867_03': 'usage',
  '867_04': 'initial meter read',
  '997': 'acknowledgement',
  TA1: 'rejection of an interchange',
};

export const describeType = (type: string): string =>
  `${type} ${lookUp(typeWords, type) ?? '(not a kind that we handle)'}`;

function actionOf(code: string | null, { type, message, market }: Reading): Part {
  if (type === '814_20') return coded(code, code === market.layout.maintenanceAction && 'maintenance');
  if (message?.type === '650_04') return coded(code, message.action !== 'other' && message.action);
  if (type !== '650_01' && type !== '650_02') return null;
  const name = type === '650_01' ? nameOfCode(actionCodes, code) : nameOfCode(answerCodes, code);
  return coded(code, name && nameWords(name).toLowerCase());
}

const meanings: Readonly<Record<string, Meaning>> = {
  ST: (st, { type }) => [describeType(type), labelled('control number', valueAt(st, 2))],
  SE: (se) => ['end of the set', labelled('count of segments:', valueAt(se, 1))],
  BGN: (bgn, reading) => [
    labelled('reference', valueAt(bgn, 2)),
    dateAt(bgn, 3, true),
    labelled(reading.type === '650_02' ? 'answers' : 'cites', valueAt(bgn, 6)),
    reading.type.startsWith('650') && listed(transactionTypes, valueAt(bgn, 7)),
    actionOf(valueAt(bgn, 8), reading),
  ],
  N2: () => ['further names'],
  N3: () => ['street address'],
  N4: () => ['city, state and ZIP code'],
  PER: () => ['contact and phone'],
  HL: () => ['start of the details'],
  LIN: () => ['start of the details'],
  MTX: () => ['comments'],
  ...acknowledgementMeanings,
  ...qualifiedMeanings,
  ...billingMeanings,
};

/** What a segment says, in words. */
export function explainSegment(segment: Segment, { type, message }: Transaction, market: Market): string {
  const wordsBy = (table: Readonly<Record<string, Meaning>>): string =>
    (lookUp(table, segment[0] ?? '')?.(segment, { market, type, message }) ?? []).filter(Boolean).join(' · ');
  const own = isRegistrationType(type) ? registrationMeanings : type === '867_04' ? initialReadMeanings : {};
  return capitalized(wordsBy(own) || wordsBy(meanings)) || 'Kept as it came';
}
