import type { Layout } from '../market/layout.js';
import type { Decoding } from './decoding.js';
import { esiIdSegment, optionalFlag, partySegments, valueAt, valuesFrom } from './elements.js';
import type { PremiseUpdate } from './messages.js';
import { readBgn, writeBgn } from './service-order.js';
import { quote } from './x12/problem.js';
import type { Segment } from './x12/types.js';

export const marksRemoteMeter = (segment: Segment, layout: Layout): boolean =>
  segment[0] === 'REF' && valuesFrom(segment, 2).includes(layout.remoteMeter);

export const marksManualMeter = (segment: Segment, layout: Layout): boolean =>
  segment[0] === 'REF' && valuesFrom(segment, 2).some((value) => layout.manualMeter.includes(value));

export const remoteMeterSegment = (
  { remoteMeter, otherSegments }: Pick<PremiseUpdate, 'remoteMeter' | 'otherSegments'>,
  layout: Layout,
): Segment[] =>
  remoteMeter && !otherSegments.some((one) => marksRemoteMeter(one, layout))
    ? [['REF', 'ZZ', layout.remoteMeter]]
    : [];

export function decodePremiseUpdate(decoding: Decoding, bgn: Segment): PremiseUpdate | null {
  const { layout } = decoding;
  const header = readBgn(decoding, bgn);
  let switchHold: boolean | null = null;
  let switchHoldCode: string | null = null;
  const more: Pick<PremiseUpdate, 'hold' | 'specialNeeds' | 'remoteMeter'> = {};
  decoding.walk(bgn, (segment, tag, qualifier) => {
    if (tag !== 'REF') return tag === 'LIN' || tag === 'ASI';
    const specialNeeds = decoding.specialNeedsIn(segment);
    if (specialNeeds !== null) more.specialNeeds ||= specialNeeds;
    // We do not know which REF carries the mark, so the segment is kept as it is.
    if (marksRemoteMeter(segment, layout)) more.remoteMeter = true;
    if (qualifier !== layout.switchHold) {
      return (
        specialNeeds !== null || (qualifier === 'TD' && valueAt(segment, 2) === `REF${layout.switchHold}`)
      );
    }
    const code = (switchHoldCode = valueAt(segment, 2) ?? '');
    switchHold = layout.held.includes(code) ? true : layout.notHeld.includes(code) ? false : null;
    delete more.hold;
    if (layout.planHoldCodes.includes(code)) more.hold = 'paymentPlan';
    if (layout.tamperingHoldCodes.includes(code)) more.hold = 'tampering';
    if (switchHold === null) {
      const remedy = 'Add it to layout.held or layout.notHeld in the settings, then rebuild';
      decoding.warn(
        'unknownCode',
        [segment, 2],
        `Switch-hold code ${quote(code)} is unknown, so it changes no hold. ${remedy}.`,
      );
    }
    return true;
  });
  const [tdsp, esiId] = [decoding.sendingTdsp(bgn), decoding.requiredEsiId(bgn)];
  if (!tdsp || !esiId) return null;
  return {
    type: '814_20',
    ...header,
    esiId,
    switchHold,
    switchHoldCode,
    tdsp,
    retailer: decoding.retailer,
    ...more,
  };
}

export function encodePremiseUpdate(update: PremiseUpdate, layout: Layout): Segment[] {
  const known =
    update.switchHold === null ? undefined : (update.switchHold ? layout.held : layout.notHeld)[0];
  const code = update.switchHoldCode ?? known;
  const bgn = [...writeBgn('13', update, null, '')];
  bgn[layout.registrationTypeElement] = layout.maintenanceAction;
  return [
    Array.from(bgn, (element = '') => element),
    ...partySegments(update, 'tdsp'),
    ['LIN', '1', 'SH', 'EL', 'SH', 'MP'],
    ['ASI', '7', '001'],
    ...esiIdSegment(update.esiId),
    ...(code === undefined
      ? []
      : [
          ['REF', 'TD', `REF${layout.switchHold}`],
          ['REF', layout.switchHold, code],
        ]),
    ...optionalFlag(layout.specialNeeds, update.specialNeeds),
    ...remoteMeterSegment(update, layout),
    ...update.otherSegments,
  ];
}
