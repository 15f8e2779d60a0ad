import type { Group, Interchange } from '../../edi/x12/types.js';
import { cached } from '../../market/dates.js';

/** One transmission of a transaction set. */
export interface Envelope {
  interchange: Interchange | null;
  group: Group | null;
  /** ST02. */
  control: string;
}

type Headers = Omit<Envelope, 'control'>;

/** The ISA's and GS's values, as JSON. */
export function packHeaders({ interchange: isa, group: gs }: Headers): string {
  return JSON.stringify([
    isa && [
      isa.senderQualifier,
      isa.sender,
      isa.receiverQualifier,
      isa.receiver,
      isa.control,
      isa.test ? 'T' : 'P',
    ],
    gs && [gs.functionalId, gs.sender, gs.receiver, gs.date, gs.time, gs.control],
  ]);
}

function unpackInterchange(values: string[]): Interchange {
  const [senderQualifier = '', sender = '', receiverQualifier = '', receiver = '', control = '', usage] =
    values;
  return { senderQualifier, sender, receiverQualifier, receiver, control, test: usage === 'T' };
}

function unpackGroup(values: string[]): Group {
  const [functionalId = '', sender = '', receiver = '', date = '', time = '', control = ''] = values;
  return { functionalId, sender, receiver, date, time, control };
}

// The sets of one group share their headers, so those are packed and unpacked once.
const packedGroups = new WeakMap<Group, string>();
export const unpackHeaders = cached((json: string): Headers => {
  const [isa, gs] = JSON.parse(json) as [string[] | null, string[] | null];
  return { interchange: isa && unpackInterchange(isa), group: gs && unpackGroup(gs) };
});

function headersOf(envelope: Envelope): string {
  const { group } = envelope;
  if (group && !packedGroups.has(group)) packedGroups.set(group, packHeaders(envelope));
  return (group && packedGroups.get(group)) ?? packHeaders(envelope);
}

export const isSameEnvelope = (a: Envelope, b: Envelope): boolean =>
  a.control === b.control && headersOf(a) === headersOf(b);
