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

function packHeaders({ interchange: isa, group: gs }: Headers): string {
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
const unpackHeaders = cached((json: string): Headers => {
  const [isa, gs] = JSON.parse(json) as [string[] | null, string[] | null];
  return { interchange: isa && unpackInterchange(isa), group: gs && unpackGroup(gs) };
});

/** The stored form is one line: the ISA's and GS's values as JSON, a tab, and ST02 as JSON. */
export function packEnvelope(envelope: Envelope): string {
  const { group, control } = envelope;
  if (group && !packedGroups.has(group)) packedGroups.set(group, packHeaders(envelope));
  return `${(group && packedGroups.get(group)) ?? packHeaders(envelope)}\t${JSON.stringify(control)}`;
}

export function unpackEnvelope(line: string): Envelope {
  const tab = line.indexOf('\t');
  const { interchange, group } = unpackHeaders(line.slice(0, tab));
  return { interchange, group, control: JSON.parse(line.slice(tab + 1)) as string };
}

export const isSameEnvelope = (a: Envelope, b: Envelope): boolean => packEnvelope(a) === packEnvelope(b);
