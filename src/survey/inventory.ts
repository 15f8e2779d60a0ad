import { ruleViolation } from '../edi/decoding.js';
import { nameOfCode, valueAt } from '../edi/elements.js';
import { billingActionCodes } from '../edi/invoice.js';
import { marksRemoteMeter } from '../edi/premise-update.js';
import type { Problem } from '../edi/x12/problem.js';
import type { Segment } from '../edi/x12/types.js';
import { lookUp } from '../market/purposes.js';
import { shapes, withheld, type SeenSet } from './seen-set.js';

/** The element that holds a segment's qualifier. Of any other segment only the id is shown: N3 starts with a street. */
const qualifierElements: Readonly<Record<string, number>> = {
  ...Object.fromEntries(['REF', 'DTM', 'N1', 'NM1', 'N9', 'PER', 'PTD', 'QTY', 'AMT'].map((tag) => [tag, 1])),
  MEA: 2,
  YNQ: 9,
};

/** Such as `DTM*582`. */
function nameOf(seen: SeenSet, segment: Segment): string {
  const tag = seen.code(segment[0], shapes.segmentId);
  const element = lookUp(qualifierElements, tag ?? '');
  const qualifier = element === undefined ? null : valueAt(segment, element);
  return qualifier === null ? (tag ?? withheld) : `${tag}*${seen.code(qualifier) ?? withheld}`;
}

/** The decoder takes something from these, and keeps them among the others all the same. */
function isReadThoughKept({ message, layout }: SeenSet, segment: Segment): boolean {
  if (message?.type === '867_03') {
    return message.final !== undefined && segment[0] === 'REF' && valueAt(segment, 1) === layout.readOrder;
  }
  return message !== null && 'remoteMeter' in message && marksRemoteMeter(segment, layout);
}

/** Each kind once, so that a count is a number of sets. */
export function unreadSegmentsIn(seen: SeenSet): Set<string> {
  const unread = (seen.message?.otherSegments ?? []).filter((segment) => !isReadThoughKept(seen, segment));
  return new Set(unread.map((segment) => `${seen.type} ${nameOf(seen, segment)}`));
}

const shown = (seen: SeenSet, value: string | null, shape: RegExp): string =>
  value ? (seen.code(value, shape) ?? withheld) : '(empty)';

/** A problem's message quotes the file, so only its place is used. */
function codeOfProblem(seen: SeenSet, { segment: position, element = '' }: Problem): string {
  const segment = seen.segments[(position ?? 0) - 1] ?? [];
  const place = segment[0] === 'REF' ? nameOf(seen, segment) : element;
  const shape = place === 'REF*8X' ? shapes.purpose : place === 'SAC04' ? shapes.charge : shapes.short;
  return `${place} ${shown(seen, valueAt(segment, Number(element.slice(-2))), shape)}`;
}

/** A code that says what a set is stops its decoding if it is unknown, and so raises another problem. */
function isOfUnknownKind({ message, header }: SeenSet, { code, element = '' }: Problem): boolean {
  if (message !== null || code === ruleViolation) return false;
  if (element === 'BGN01' || element === 'BGN08') return true;
  const value = valueAt(header, Number(element.slice(-2)));
  return (element === 'BIG08' || element === 'BPT01') && nameOfCode(billingActionCodes, value) === null;
}

/** The codes that the decoder takes as they come. */
function unlistedCodes(seen: SeenSet): string[] {
  const { message, market, tdsp } = seen;
  if (message && 'reasons' in message) {
    return message.reasons
      .filter(({ code }) => lookUp(market.reasons, code) === undefined)
      .map(({ code }) => `reason ${shown(seen, code, shapes.reason)}`);
  }
  if (message?.type === '650_04' && message.reason !== null) {
    const isListed = seen.layout.suspensionsThatCutPower.includes(message.reason);
    return isListed ? [] : [`REF*5H ${shown(seen, message.reason, shapes.purpose)}`];
  }
  if (message?.type === '650_01' && message.priority !== null) {
    const isListed = Object.values(tdsp.profile.priorities).includes(message.priority);
    return isListed ? [] : [`REF*PH ${shown(seen, message.priority, shapes.short)}`];
  }
  return [];
}

export function unknownCodesIn(seen: SeenSet): Set<string> {
  const reported = seen.transaction.problems
    .filter((problem) => problem.code === 'unknownCode' || isOfUnknownKind(seen, problem))
    .map((problem) => codeOfProblem(seen, problem));
  return new Set([...reported, ...unlistedCodes(seen)].map((code) => `${seen.type} ${code}`));
}
