import { readYesNo, valueAt } from '../../edi/elements.js';
import type { Notice } from '../../edi/messages.js';
import type { Segment } from '../../edi/x12/types.js';
import { disconnectLocations } from '../../market/codes.js';
import { isSwitchHold } from '../../market/purposes.js';
import { beyondTraffic, type Check } from '../check.js';
import { shapes, type SeenSet } from '../seen-set.js';
import { billsService, unreadAfter } from './billing.js';
import { codeCheck, hasDate, hasTime, qualifierCheck } from './places.js';

/** A hold's 650_02 only acknowledges, so it need tell of no work. */
const tellsOfWork = ({ message }: SeenSet): boolean =>
  message?.type === '650_02' && message.answer === 'complete' && !isSwitchHold(message.purpose ?? '');

/** A service charge need have no order behind it, so one with no REF at all shows nothing. */
const billsNumberedWork = (seen: SeenSet): boolean =>
  billsService(seen) &&
  (seen.find('REF', seen.layout.serviceOrderNumber) !== undefined ||
    unreadAfter(seen, 'SLN').some(([tag]) => tag === 'REF'));

export const hasReasonCode = (ref: Segment): boolean => shapes.reason.test(valueAt(ref, 2) ?? '');

/** Whether a set gives an answer whose reason is under this qualifier, or under none that we read. */
export const owesReason = (seen: SeenSet, answer: string, qualifier: string): boolean =>
  seen.message !== null &&
  'reasons' in seen.message &&
  seen.message.answer === answer &&
  (seen.message.reasons.length === 0 || seen.find('REF', qualifier) !== undefined);

/** A cancel is of no use unless it cites a notice, which tells an unknown code's two meanings apart. */
function noticeCodes({ message, header }: SeenSet, action: Notice['action']): (string | null)[] | null {
  if (message?.type !== '650_04') return null;
  const likeliest = message.cites === null ? 'reactivate' : 'cancel';
  return (message.action === 'other' ? likeliest : message.action) === action ? [valueAt(header, 8)] : null;
}

function callAheadCodes({ type, message, segments, layout }: SeenSet): string[] | null {
  if (type !== '650_01' || message === null) return null;
  return segments
    .filter((segment) => segment[0] === 'YNQ' && readYesNo(valueAt(segment, 2)) !== null)
    .map((ynq) => valueAt(ynq, 9) ?? '')
    .filter(
      (code) =>
        code === layout.callAhead ||
        (code !== '' && code !== 'DCF' && !Object.hasOwn(disconnectLocations, code)),
    );
}

/** The layout of the 650s. */
export const orderChecks = {
  completion: qualifierCheck('completion', {
    tags: ['DTM'],
    holds: 'the date and time of the work',
    needs: '650_02 for completed field work',
    applies: tellsOfWork,
    fits: hasDate,
    prefers: hasTime,
  }),
  serviceOrderNumber: qualifierCheck('serviceOrderNumber', {
    tags: ['REF'],
    holds: "the TDSP's order number",
    needs: '650_02 for completed field work',
    applies: (seen) => tellsOfWork(seen) || billsNumberedWork(seen),
    fits: (ref) => (valueAt(ref, 2) ?? valueAt(ref, 3)) !== null && readYesNo(valueAt(ref, 2)) === null,
    among: (seen) => (seen.type === '810_02' ? unreadAfter(seen, 'SLN') : seen.unread),
  }),
  unexecutableReason: qualifierCheck('unexecutableReason', {
    tags: ['REF'],
    holds: 'the reason why an order is unexecutable',
    needs: 'unexecutable order',
    applies: (seen) => owesReason(seen, 'unexecutable', seen.layout.unexecutableReason),
    fits: (ref, { layout }) => valueAt(ref, 1) === layout.unexecutableReason || hasReasonCode(ref),
  }),
  comments: codeCheck('comments', {
    element: () => 'MTX01',
    means: 'goes before comments',
    needs: '650_01 with comments',
    codes: (seen) => (seen.type === '650_01' ? seen.all('MTX').map((mtx) => valueAt(mtx, 1)) : null),
  }),
  notBefore: qualifierCheck('notBefore', {
    tags: ['DTM'],
    holds: 'a not-before date',
    needs: '650_01 with a second date',
    applies: ({ message }) => message?.type === '650_01',
    fits: hasDate,
    isOptional: true,
  }),
  callAhead: codeCheck('callAhead', {
    element: () => 'YNQ09',
    means: 'asks for a call ahead',
    needs: '650_01 that asks for one',
    codes: callAheadCodes,
    isOptional: true,
  }),
  meterRead: qualifierCheck('meterRead', {
    tags: ['DTM'],
    holds: 'the date of a meter read',
    needs: '650_02 with a meter read',
    applies: ({ message }) => message?.type === '650_02',
    fits: hasDate,
    // Until the time of the work is read, an unread date is likelier to be that.
    among: (seen) =>
      seen.message?.type === '650_02' && seen.message.completedTime !== null && seen.all('MEA').length > 0
        ? seen.unread
        : [],
    isOptional: true,
  }),
  noticeReactivate: codeCheck('noticeReactivate', {
    element: () => 'BGN08',
    means: 'on a 650_04 reactivates service',
    needs: '650_04 that reactivates service',
    codes: (seen) => noticeCodes(seen, 'reactivate'),
    isOptional: true,
  }),
  noticeCancel: codeCheck('noticeCancel', {
    element: () => 'BGN08',
    means: 'on a 650_04 cancels another',
    needs: '650_04 that cancels another',
    codes: (seen) => noticeCodes(seen, 'cancel'),
    isOptional: true,
  }),
  suspensionsThatCutPower: beyondTraffic(
    'A suspension cuts the power only for the listed reasons',
    'No transaction says whether the power went off. The other reasons that came are among the unknown codes.',
  ),
} satisfies Record<string, Check>;
