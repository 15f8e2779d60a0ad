import type { Message } from '../edi/messages.js';
import { writeInterchange } from '../edi/write.js';
import type { Delimiters } from '../edi/x12/types.js';
import { defaultDelimiters } from '../edi/x12/write.js';
import { defaults } from './builders.js';
import { routeOf } from './route.js';
import type { Addressing } from './types.js';

/** Messages of one kind that travel as one group. */
export interface Parcel {
  messages: Message[];
  controlNumber: number;
  /** The TDSP's DUNS. */
  tdsp: string;
}

function segmentsOf(parcel: Parcel, at: string, addressing: Addressing, delimiters: Delimiters): string[] {
  const { duns = defaults.retailer.duns, test, layout } = addressing;
  const messages = parcel.messages.map((one) =>
    one.type === '997' ? one : { ...one, retailer: { ...defaults.retailer, duns } },
  );
  const route = routeOf(messages[0] as Message, duns, parcel.tdsp);
  const edi = writeInterchange(messages, {
    ...route,
    at,
    controlNumber: parcel.controlNumber,
    test,
    layout,
    delimiters,
  });
  return edi.split(delimiters.segment).slice(0, -1);
}

/** One interchange, with a group for each parcel. They must all go the same way. */
export function interchangeOf(
  parcels: readonly Parcel[],
  at: string,
  addressing: Addressing,
  { delimiters = defaultDelimiters, lineEnd = '' }: { delimiters?: Delimiters; lineEnd?: string } = {},
): string {
  const alone = parcels.map((parcel) => segmentsOf(parcel, at, addressing, delimiters));
  const control = String(parcels[0]?.controlNumber).padStart(9, '0');
  const segments = [
    alone[0]?.[0],
    ...alone.flatMap((one) => one.slice(1, -1)),
    ['IEA', parcels.length, control].join(delimiters.element),
  ];
  return segments.map((segment) => `${segment}${delimiters.segment}${lineEnd}`).join('');
}
