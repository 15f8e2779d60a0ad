import { badElement, type Decoding } from './decoding.js';
import { valueAt, valuesFrom } from './elements.js';
import type { Acknowledgement } from './messages.js';
import type { Problem } from './x12/problem.js';
import { elementsOf } from './x12/segments.js';
import type { Segment, TransactionSet } from './x12/types.js';

/** R is a plain rejection; M, W and X are rejections for failed security checks. */
const isRejection = (code: string): boolean => /^[RMWX]$/.test(code);

/** X12's numbers for the faults that our reader finds in a set. Any other is 5: a segment in error. */
const syntaxErrorCodes: Readonly<Record<string, string>> = {
  missingTrailer: '2',
  setControlMismatch: '3',
  segmentCount: '4',
};

/** What a 997 says of a set. It reports X12 syntax only: a broken market rule is no reason to reject. */
export function syntaxVerdictOn(
  set: TransactionSet,
  problems: readonly Problem[],
): Acknowledgement['sets'][number] {
  const faults = problems.filter((problem) => set.problems.includes(problem) || problem.code === badElement);
  const errors = [...new Set(faults.map(({ code }) => syntaxErrorCodes[code] ?? '5'))];
  return { code: set.code, control: set.control, rejected: errors.length > 0, errors };
}

export const withoutLeadingZeros = (control: string): string => control.replace(/^0+(?=.)/, '');

/** Whether an AK9 tells of more sets that were rejected or lost than the AK2s name. */
function countsMoreRejections(ak9: Segment, { sets }: Acknowledgement): boolean {
  const named = sets.filter(({ rejected }) => rejected).length;
  const [included = NaN, received = NaN, accepted = NaN] = [2, 3, 4].map((index) =>
    Number(valueAt(ak9, index) ?? NaN),
  );
  return (
    included - accepted > named || received - accepted > named || (valueAt(ak9, 1) === 'P' && named === 0)
  );
}

/** A 999 says the same as a 997, with IK5 in the place of AK5. */
export function decodeAcknowledgement(decoding: Decoding, ak1: Segment): Acknowledgement {
  const { otherSegments } = decoding;
  const [functionalId, group] = [valueAt(ak1, 1) ?? '', valueAt(ak1, 2) ?? ''];
  const message: Acknowledgement = {
    type: '997',
    functionalId,
    group,
    rejected: false,
    sets: [],
    otherSegments,
  };
  decoding.walk(ak1, (segment, tag, code) => {
    const set = message.sets.at(-1);
    if (tag === 'AK2') {
      message.sets.push({ code, control: valueAt(segment, 2) ?? '', rejected: false, errors: [] });
    } else if ((tag === 'AK5' || tag === 'IK5') && set) {
      Object.assign(set, { rejected: isRejection(code), errors: valuesFrom(segment, 2) });
    } else if (tag === 'AK9') {
      message.rejected = isRejection(code);
      const isUnnamed = message.sets.some(({ control, rejected }) => rejected && control === '');
      if (!message.rejected && (isUnnamed || countsMoreRejections(segment, message))) {
        message.hasUnnamedRejections = true;
      }
    } else return false;
    return true;
  });
  return message;
}

export function encodeAcknowledgement(message: Acknowledgement): Segment[] {
  const { functionalId, group, rejected, sets, hasUnnamedRejections, errors = [] } = message;
  const listed = Math.max(1, sets.length + Number(hasUnnamedRejections ?? false));
  const { included = listed, received = listed } = message.counts ?? {};
  const isWhole = !rejected && !hasUnnamedRejections && sets.every((set) => !set.rejected);
  const accepted = rejected ? 0 : isWhole ? received : sets.filter((set) => !set.rejected).length;
  return [
    ['AK1', functionalId, group],
    ...sets.flatMap((set) => [
      ['AK2', set.code, set.control],
      ['AK5', set.rejected ? 'R' : 'A', ...set.errors.slice(0, 5)],
    ]),
    [
      'AK9',
      isWhole ? 'A' : accepted > 0 ? 'P' : 'R',
      ...[included, received, accepted].map(String),
      ...errors,
    ],
  ];
}

/** A TA1 that rejects a whole interchange. It stands in the envelope, and is no transaction set. */
export interface InterchangeRejection {
  type: 'TA1';
  /** The ISA13 of the interchange that it rejects. */
  control: string;
  /** That interchange's date, as YYMMDD. */
  sentOn: string;
  note: string;
}

export function decodeInterchangeRejection(text: string): InterchangeRejection {
  const segment = elementsOf(text, text.charAt(3));
  const [control, sentOn, note] = [1, 2, 5].map((index) => valueAt(segment, index) ?? '');
  return { type: 'TA1', control: control ?? '', sentOn: sentOn ?? '', note: note ?? '' };
}

/** How many sets a 997's group had, by its AK9. NaN if that does not say. */
export function setsCountedIn(text: string): number {
  const ak9 = text.split('\n').findLast((line) => line.startsWith('AK9')) ?? '';
  return Number(valueAt(elementsOf(ak9, ak9.charAt(3)), 2) ?? NaN);
}

export const rejectsAnything = ({ rejected, hasUnnamedRejections, sets }: Acknowledgement): boolean =>
  rejected || hasUnnamedRejections === true || sets.some((set) => set.rejected);
