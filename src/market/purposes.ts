/** Every purpose code (REF~8X) that we know, with what it asks for. The list is open. */
export const purposes = {
  DC001: 'Disconnect for non-pay',
  DC002: 'Disconnect for clearance',
  DC003: 'Remove one meter of several',
  DC004: 'Disconnect for denial of access',
  DC005: 'Disconnect for tampering',
  FI001: 'Relocate facilities',
  FI002: 'Information on relocating facilities',
  FI003: 'Plan review',
  FI004: 'Dead animal on facilities',
  FI005: 'Transformer open',
  FI006: 'Fire ants on equipment',
  FI007: 'Investigate a wire',
  FI008: 'Investigate a pole',
  FI009: 'Investigate a transformer',
  FI010: 'Crossed meters',
  FI011: 'Possible meter damage',
  GL001: 'Guard light out',
  GL002: 'Guard light dim',
  GL003: 'Guard light hanging',
  GL004: 'Guard light pole leaning',
  GL005: 'Guard light on all day',
  GL006: 'Guard light going on and off',
  GL007: 'Shield a guard light',
  GL008: 'Re-aim a guard light',
  GL009: 'Remove one guard lamp',
  ME001: 'Exchange for an AMR meter',
  ME002: 'Exchange for an OMR meter',
  ME003: 'Exchange for an IDR meter',
  ME004: 'Exchange for a TOU meter',
  ME005: 'Exchange for a demand meter',
  ME006: 'Exchange for a kVAR meter',
  ME007: 'Exchange for a kWh meter',
  ME008: 'Exchange for pulse metering',
  ME009: 'Exchange a meter like for like',
  ME010: 'Upgrade a meter',
  ME011: 'Exchange a damaged meter',
  ME012: 'Exchange a dead meter',
  ME013: 'Optional IDR removal',
  ME014: 'Mandatory IDR installation',
  MM001: 'Install a lock band',
  MM002: 'Remove a lock band',
  MM003: 'Meter base angle adapter',
  MM004: 'Dual socket adapter',
  MM005: 'Verify meter data',
  MM006: 'Tampering suspected',
  MT001: 'Meter test',
  RC001: 'Reconnect after non-pay',
  RC002: 'Reconnect after clearance',
  RC003: "Reconnect after another retailer's disconnect",
  RC004: 'Reconnect after denial of access',
  RC005: 'Reconnect after tampering',
  RD001: 'Out-of-cycle read',
  RD002: 'Re-read',
  SH001: 'Add a payment-plan switch hold',
  SH002: 'Remove a payment-plan switch hold',
  SH003: 'Remove a tampering switch hold',
  SL001: 'Street light out',
  SL002: 'Street light dim',
  SL003: 'Street light hanging',
  SL004: 'Street light pole leaning',
  SL005: 'Street light on all day',
  SL006: 'Street light going on and off',
  SL007: 'Shield a street light',
  SL008: 'Tag a street light',
  SL009: 'Paint a street light pole',
  SL010: 'Remove one street lamp',
  TE001: 'Radio or TV interference',
  TE002: 'Electromagnetic field',
  TE003: 'PCB',
  TE004: 'Audible interference',
  TE005: 'Power quality',
  TE006: 'Tree trimming',
  TE007: 'Clear a right of way',
  TE008: 'Tree removal',
  TE009: 'Mow an easement',
  TE010: 'Property damaged by a tree crew',
  TE011: 'Complaint about a tree crew',
} as const;

/** A purpose code of the guide. */
export type PurposeCode = keyof typeof purposes;

/** What each BGN07 stands for. */
export const transactionTypes: Readonly<Record<string, string>> = {
  '13': 'meter maintenance',
  '38': 'a meter test',
  '72': 'a disconnect',
  '79': 'a reconnect',
  AN: 'lighting',
  IN: 'technical or environmental work',
  KH: 'a meter exchange',
  RD: 'a meter read',
  SH: 'a switch hold',
  XZ: 'a facilities investigation',
};

const transactionTypeByPrefix: Readonly<Record<string, string>> = {
  DC: '72',
  FI: 'XZ',
  GL: 'AN',
  ME: 'KH',
  MM: '13',
  MT: '38',
  RC: '79',
  RD: 'RD',
  SH: 'SH',
  SL: 'AN',
  TE: 'IN',
};

/** The disconnects that each reconnect can undo. */
export const disconnectsUndoneBy: Readonly<Record<string, readonly string[]>> = {
  RC001: ['DC001'],
  RC002: ['DC002'],
  RC003: ['DC001', 'DC002'],
  RC004: ['DC004'],
  RC005: ['DC005'],
};

/** Looks up a code that came from outside, so that "constructor" finds nothing. */
export function lookUp<T>(list: Readonly<Record<string, T>>, code: string): T | undefined {
  return Object.hasOwn(list, code) ? list[code] : undefined;
}

export const isKnownPurpose = (purpose: string): purpose is PurposeCode => Object.hasOwn(purposes, purpose);
export const describePurpose = (purpose: string): string => lookUp(purposes, purpose) ?? 'Unlisted purpose';

/** The BGN07 that goes with a purpose code. A later code joins its prefix's family. */
export const transactionTypeOf = (purpose: string): string | undefined =>
  transactionTypeByPrefix[purpose.slice(0, 2)];

export const isNonPayDisconnect = (purpose: string): boolean => purpose === 'DC001' || purpose === 'DC005';
export const isNonPayReconnect = (purpose: string): boolean => purpose === 'RC001' || purpose === 'RC005';
/** DC003 removes one meter and leaves the premise on. */
export const cutsPower = (purpose: string): boolean => purpose.startsWith('DC') && purpose !== 'DC003';
export const isReconnect = (purpose: string): boolean => purpose.startsWith('RC');
export const isSwitchHold = (purpose: string): boolean => purpose.startsWith('SH');
export const isMeterTest = (purpose: string): boolean => purpose.startsWith('MT');

export const mustCiteDisconnect = (purpose: string): boolean => purpose === 'RC001' || purpose === 'RC002';
export const needsComments = (purpose: string): boolean => purpose === 'RC004' || purpose === 'ME010';
export const needsMeter = (purpose: string): boolean => purpose === 'DC003';
export const needsLocation = (purpose: string): boolean => purpose === 'DC001';

/** Whether a switch-hold order asks for the hold to be on. Null for a code that we do not know. */
export function holdRequestedBy(purpose: string): boolean | null {
  if (purpose === 'SH001') return true;
  return purpose === 'SH002' || purpose === 'SH003' ? false : null;
}

/** A premise's two switch holds. */
export type HoldKind = 'paymentPlan' | 'tampering';

/** Which hold a switch-hold order is about. Null for a code that we do not know. */
export function holdOf(purpose: string): HoldKind | null {
  if (purpose === 'SH003') return 'tampering';
  return purpose === 'SH001' || purpose === 'SH002' ? 'paymentPlan' : null;
}

/** The purpose code that removes each hold. */
export const removalOf = { paymentPlan: 'SH002', tampering: 'SH003' } as const;
