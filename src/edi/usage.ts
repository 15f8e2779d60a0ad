import type { Layout } from '../market/layout.js';
import type { Decoding } from './decoding.js';
import {
  esiIdSegment,
  nameOfCode,
  optionalDate,
  optionalRef,
  partySegments,
  readDate,
  valueAt,
  writeDate,
} from './elements.js';
import { billingActionCodes } from './invoice.js';
import type { Period, UnmeteredUsage, UsageMessage } from './messages.js';
import type { SegmentFilter } from './x12/open-set.js';
import { quote } from './x12/problem.js';
import { elementsOf, separatorOf } from './x12/segments.js';
import type { Segment } from './x12/types.js';
import { componentMark } from './x12/write.js';

const intervalSummary = 'IA';
const isRead = (loop: string): boolean => loop === 'SU' || loop === 'BD' || loop === intervalSummary;
/** An ordinary monthly reading stays whole; a month of intervals does not. */
const mostOtherSegments = 200;

/**
 * Drops the bulk of interval data as it streams past, so that memory does not grow with it. Fingerprints
 * are stored, so what goes into one must never change: an interval summary does, although it is kept.
 */
export function usageFilter(): SegmentFilter {
  let loop = 'SU';
  let [others, kept] = [0, 0];
  return ([tag, qualifier = '']) => {
    if (tag === 'PTD') loop = qualifier.trim();
    if (loop === 'SU' || loop === 'BD' || tag === 'SE' || ++others <= mostOtherSegments) return 'text';
    return loop === intervalSummary && ++kept <= mostOtherSegments ? 'both' : 'fingerprint';
  };
}

/** A report's text without what its fingerprint covers too, which an earlier release did not keep. */
export function textOutsideFingerprint(text: string): string {
  const [filter, separator] = [usageFilter(), separatorOf(text)];
  return text
    .split('\n')
    .filter((line) => filter(elementsOf(line, separator)) === 'text')
    .join('\n');
}

interface Loop {
  kind: string;
  from: string | null;
  to: string | null;
  /** REF~PRT on an unmetered loop, REF~MT on a summary. */
  label: string | null;
  quantities: Segment[];
}

const periodOf = ({ from, to }: Loop): Period | null => (from && to ? { from, to } : null);

function readUnmetered(loop: Loop): UnmeteredUsage[] {
  return loop.quantities.map((qty) => {
    // QTY03 is a composite, and text with no ISA does not declare its component separator.
    const [, , devices, , , kwhEach] = (valueAt(qty, 3) ?? '').split(/[^\w.-]/);
    return {
      period: periodOf(loop),
      deviceType: loop.label,
      devices: devices || null,
      kwhEach: kwhEach || null,
      kwh: valueAt(qty, 2),
    };
  });
}

/** An interval account has its total in a loop of its own. With both kinds, only one counts. */
function readSummaries(loops: readonly Loop[]): UsageMessage['summaries'] {
  const summariesIn = (wanted: string): UsageMessage['summaries'] =>
    loops
      .filter(({ kind, label }) => kind === wanted && (label === null || label.startsWith('KH')))
      .map((loop) => ({ period: periodOf(loop), kwh: valueAt(loop.quantities[0], 2) }));
  const [monthly, interval] = [summariesIn('SU'), summariesIn(intervalSummary)];
  return interval.length === 0 || monthly.some(({ kwh }) => kwh !== null) ? monthly : interval;
}

/** The segments are left as they are, since an interval account may have its dates in a loop that we do not read. */
function finalOf(
  { layout, otherSegments }: Decoding,
  loops: readonly Loop[],
  reportedOn: string,
): UsageMessage['final'] {
  const valuesOf = (tag: string, qualifier: string): (string | null)[] =>
    otherSegments
      .filter((one) => one[0] === tag && valueAt(one, 1) === qualifier)
      .map((one) => valueAt(one, 2));
  const ends = [...loops.map(({ to }) => to), ...valuesOf('DTM', '151').map((text) => readDate(text ?? ''))];
  const date =
    ends
      .filter((end) => end !== null)
      .sort()
      .at(-1) ?? reportedOn;
  return { order: valuesOf('REF', layout.readOrder)[0] ?? null, date };
}

export function decodeUsage(decoding: Decoding, bpt: Segment): UsageMessage | null {
  const { layout, otherSegments } = decoding;
  const { reference, date } = decoding.header(bpt, 2, 3);
  const header = {
    reference,
    date,
    time: null,
    cites: valueAt(bpt, layout.originalUsageElement),
    otherSegments,
  };
  const loops: Loop[] = [];
  decoding.walk(bpt, (segment, tag, qualifier) => {
    if (tag === 'PTD') loops.push({ kind: qualifier, from: null, to: null, label: null, quantities: [] });
    const loop = loops.at(-1);
    if (!loop || !isRead(loop.kind)) return false;
    if (tag === 'DTM' && qualifier === '150') loop.from = decoding.date(segment, 2);
    else if (tag === 'DTM' && qualifier === '151') loop.to = decoding.date(segment, 2);
    else if (tag === 'REF' && (qualifier === 'PRT' || qualifier === 'MT')) loop.label = valueAt(segment, 2);
    else if (tag === 'QTY') loop.quantities.push(segment);
    else return tag === 'PTD' || tag === 'MEA';
    return true;
  });

  const action = nameOfCode(billingActionCodes, valueAt(bpt, 1));
  const tdsp = decoding.sendingTdsp(bpt);
  if (!action) decoding.refuse([bpt, 1], `BPT01 is ${quote(bpt[1] ?? '')}, but usage has 00, 01 or 05`);
  if (action === 'cancel' && !header.cites) {
    decoding.refuse(
      [bpt, layout.originalUsageElement],
      'This cancel does not give the BPT02 of the usage that it cancels',
    );
  }
  if (!tdsp || !action) return null;
  const unmetered = loops.filter(({ kind }) => kind === 'BD').flatMap(readUnmetered);
  return {
    type: '867_03',
    ...header,
    action,
    esiId: decoding.esiId,
    tdsp,
    retailer: decoding.retailer,
    summaries: readSummaries(loops),
    unmetered,
    ...(valueAt(bpt, layout.finalUsageElement) === layout.finalUsage && {
      final: finalOf(decoding, loops, header.date),
    }),
  };
}

export function encodeUsage(usage: UsageMessage, layout: Layout): Segment[] {
  const dates = (period: Period | null): Segment[] => [
    ...optionalDate('150', period?.from ?? null),
    ...optionalDate('151', period?.to ?? null),
  ];
  const bpt = ['BPT', billingActionCodes[usage.action], usage.reference, writeDate(usage.date), 'DD'];
  if (usage.final) bpt[layout.finalUsageElement] = layout.finalUsage;
  bpt[layout.originalUsageElement] = usage.cites ?? '';
  const citesOrder = usage.otherSegments.some(([tag, code]) => tag === 'REF' && code === layout.readOrder);
  return [
    Array.from(bpt, (value: string | undefined) => value ?? ''),
    ...esiIdSegment(usage.esiId),
    ...(citesOrder ? [] : optionalRef(layout.readOrder, usage.final?.order ?? null)),
    ...partySegments(usage, 'tdsp'),
    ...usage.otherSegments,
    ...usage.unmetered.flatMap(({ period, deviceType, devices, kwh, kwhEach }) => [
      ['PTD', 'BD'],
      ...dates(period),
      ...optionalRef('PRT', deviceType),
      ['QTY', 'QD', kwh ?? '', ['EA', '', devices ?? '', 'KH', '', kwhEach ?? ''].join(componentMark)],
    ]),
    ...usage.summaries.flatMap(({ period, kwh }) => [
      ['PTD', 'SU'],
      ['REF', 'MT', 'KHMON'],
      ['QTY', 'QD', kwh ?? ''],
      ['MEA', '', 'PRQ', kwh ?? '', '', '', '', '51'],
      ...dates(period),
    ]),
  ];
}
