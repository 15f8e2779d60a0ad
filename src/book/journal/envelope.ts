import type { Group, Interchange } from '../../edi/x12/types.js';

/** One transmission of a transaction set. */
export interface Envelope {
  interchange: Interchange | null;
  group: Group | null;
  /** ST02. */
  control: string;
}

/** The stored form: a list of values, since field names would outweigh the transaction itself. */
export type PackedEnvelope = [control: string, interchange: string[] | null, group: string[] | null];

export function packEnvelope({ interchange: isa, group: gs, control }: Envelope): PackedEnvelope {
  return [
    control,
    isa && [
      isa.senderQualifier,
      isa.sender,
      isa.receiverQualifier,
      isa.receiver,
      isa.control,
      isa.test ? 'T' : 'P',
    ],
    gs && [gs.functionalId, gs.sender, gs.receiver, gs.date, gs.time, gs.control],
  ];
}

function unpackInterchange(values: string[]): Interchange {
  const [senderQualifier = '', sender = '', receiverQualifier = '', receiver = '', control = '', usage] =
    values;
  return { senderQualifier, sender, receiverQualifier, receiver, control, test: usage === 'T' };
}

function unpackGroup([
  functionalId = '',
  sender = '',
  receiver = '',
  date = '',
  time = '',
  control = '',
]: string[]): Group {
  return { functionalId, sender, receiver, date, time, control };
}

export function unpackEnvelope([control, isa, gs]: PackedEnvelope): Envelope {
  return { interchange: isa && unpackInterchange(isa), group: gs && unpackGroup(gs), control };
}

export const isSameEnvelope = (a: Envelope, b: Envelope): boolean =>
  JSON.stringify(packEnvelope(a)) === JSON.stringify(packEnvelope(b));
