import type { Transaction } from './decode.js';
import { badElement, type Decoding } from './decoding.js';
import { valueAt, valuesFrom } from './elements.js';
import type { Acknowledgement } from './messages.js';
import type { Segment } from './x12/types.js';

/** R is a plain rejection; M, W and X are rejections for failed security checks. */
const isRejection = (code: string): boolean => /^[RMWX]$/.test(code);

/** X12's numbers for the faults that our reader finds in a set. Any other is 5: a segment in error. */
const syntaxErrorCodes: Readonly<Record<string, string>> = {
  missingTrailer: '2',
  setControlMismatch: '3',
  segmentCount: '4',
};

/** What a 997 says of a set. It reports X12 syntax only: a broken market rule is no reason to reject. */
export function syntaxVerdictOn({ set, problems }: Transaction): Acknowledgement['sets'][number] {
  const faults = problems.filter((problem) => set.problems.includes(problem) || problem.code === badElement);
  const errors = [...new Set(faults.map(({ code }) => syntaxErrorCodes[code] ?? '5'))];
  return { code: set.code, control: set.control, rejected: errors.length > 0, errors };
}

export const withoutLeadingZeros = (control: string): string => control.replace(/^0+(?=.)/, '');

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
    } else if (tag === 'AK5' && set) {
      Object.assign(set, { rejected: isRejection(code), errors: valuesFrom(segment, 2) });
    } else if (tag === 'AK9') message.rejected = isRejection(code);
    else return false;
    return true;
  });
  return message;
}

export function encodeAcknowledgement({ functionalId, group, rejected, sets }: Acknowledgement): Segment[] {
  const accepted = rejected ? 0 : sets.filter((set) => !set.rejected).length;
  const verdict = rejected ? 'R' : accepted === sets.length ? 'A' : accepted > 0 ? 'P' : 'R';
  const count = String(Math.max(1, sets.length));
  return [
    ['AK1', functionalId, group],
    ...sets.flatMap((set) => [
      ['AK2', set.code, set.control],
      ['AK5', set.rejected ? 'R' : 'A', ...set.errors.slice(0, 5)],
    ]),
    ['AK9', verdict, count, count, verdict === 'A' ? count : String(accepted)],
  ];
}
