import type { Layout } from '../market/layout.js';
import type { Decoding } from './decoding.js';
import { esiIdSegment, nameOfCode, optionalFlag, optionalRef, partySegments, valueAt } from './elements.js';
import type { Notice } from './messages.js';
import { readBgn, serviceOrderLevel, writeBgn } from './service-order.js';
import type { Segment } from './x12/types.js';

export const noticeActionCodes = (layout: Layout): Record<Notice['action'], string> => ({
  suspend: 'S2',
  terminate: 'R8',
  reactivate: layout.noticeReactivate,
  cancel: layout.noticeCancel,
  other: '',
});

/** A notice shares BGN01 with a request, and even BGN08 when it is a cancel. */
export function isNotice(segments: readonly Segment[], bgn: Segment, layout: Layout): boolean {
  const action = valueAt(bgn, 8);
  if (action === 'S2' || action === 'R8' || action === layout.noticeReactivate) return true;
  let [hasPurpose, hasReason] = [false, false];
  let sender: string | null = null;
  for (const segment of segments) {
    if (segment[0] === 'REF') {
      hasPurpose ||= segment[1] === '8X';
      hasReason ||= segment[1] === '5H';
    } else if (segment[0] === 'N1' && segment[6] === '41') sender = valueAt(segment, 1);
  }
  if (hasPurpose) return hasReason && sender === '8S';
  return hasReason || sender === '8S' || (sender === null && valueAt(bgn, 7) === null && action !== 'IT');
}

export function decodeNotice(decoding: Decoding, bgn: Segment): Notice | null {
  const header = readBgn(decoding, bgn);
  const action = nameOfCode(noticeActionCodes(decoding.layout), valueAt(bgn, 8)) ?? 'other';
  if (action === 'other') decoding.unknownCode([bgn, 8], 'Notice action', bgn[8] ?? '');
  let reason: string | null = null;
  const more: Pick<Notice, 'specialNeeds'> = {};
  decoding.walk(bgn, (segment, tag, qualifier) => {
    const specialNeeds = decoding.specialNeedsIn(segment);
    if (specialNeeds !== null) {
      more.specialNeeds ||= specialNeeds;
      return true;
    }
    if (tag !== 'REF' || qualifier !== '5H' || reason !== null) return tag === 'HL';
    reason = valueAt(segment, 2);
    return true;
  });
  const [tdsp, esiId] = [decoding.sendingTdsp(bgn), decoding.requiredEsiId(bgn)];
  return tdsp && esiId
    ? { type: '650_04', ...header, action, esiId, reason, tdsp, retailer: decoding.retailer, ...more }
    : null;
}

export function encodeNotice(notice: Notice, layout: Layout): Segment[] {
  return [
    writeBgn('13', notice, null, noticeActionCodes(layout)[notice.action]),
    ...partySegments(notice, 'tdsp'),
    serviceOrderLevel,
    ...optionalRef('5H', notice.reason),
    ...esiIdSegment(notice.esiId),
    ...optionalFlag(layout.specialNeeds, notice.specialNeeds),
    ...notice.otherSegments,
  ];
}
