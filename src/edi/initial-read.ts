import type { Layout } from '../market/layout.js';
import type { Decoding } from './decoding.js';
import { esiIdSegment, optionalDate, optionalRef, valueAt, writeDate } from './elements.js';
import type { InitialRead } from './registration-messages.js';
import { marketParties } from './registration.js';
import type { Segment } from './x12/types.js';

export function decodeInitialRead(decoding: Decoding, bpt: Segment): InitialRead | null {
  const { layout, otherSegments } = decoding;
  const header = decoding.header(bpt, 2, 3);
  const found: Pick<InitialRead, 'cites' | 'meter'> = { cites: null, meter: null };
  const dates: string[] = [];
  decoding.walk(bpt, (segment, tag, qualifier) => {
    if (tag === 'REF' && qualifier === layout.readOrder) found.cites = valueAt(segment, 2);
    else if (tag === 'DTM' && qualifier === layout.initialReadDate) {
      dates.push(decoding.date(segment, 2) ?? '');
    } else if (tag === 'PTD') found.meter ??= valueAt(segment, 5);
    else return tag === 'QTY' || tag === 'MEA' || (tag === 'N1' && qualifier === 'AY');
    return true;
  });
  const { esiId, retailer, tdsp } = decoding;
  const [readDate] = dates.filter(Boolean).sort();
  if (esiId === null) return decoding.setAside([bpt], 'There is no REF~Q5 with an ESI ID');
  if (readDate === undefined) {
    return decoding.setAside(
      [bpt],
      `There is no DTM~${layout.initialReadDate} with the date of the read`,
      'initialReadDate',
    );
  }
  if (found.cites === null) {
    const cause = `There is no REF~${layout.readOrder}, so this read completes no order`;
    decoding.warn('orderMissing', [bpt], `${cause}. Check layout.readOrder in the settings.`);
  }
  return { type: '867_04', ...header, time: null, ...found, esiId, retailer, tdsp, readDate, otherSegments };
}

export const encodeInitialRead = (read: InitialRead, layout: Layout): Segment[] => [
  ['BPT', layout.initialRead, read.reference, writeDate(read.date)],
  ...esiIdSegment(read.esiId),
  ...optionalRef(layout.readOrder, read.cites),
  ...marketParties(read, 'market', layout),
  ...read.otherSegments,
  ['PTD', 'BJ', ...(read.meter === null ? [] : ['', '', 'MG', read.meter])],
  ...optionalDate(layout.initialReadDate, read.readDate),
  ['QTY', 'QD', '', '', 'NV'],
];
