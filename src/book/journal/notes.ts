import type { Instant, IsoDate } from '../../market/dates.js';

/** What a back end can record about a premise. */
export type PremiseFactKind =
  'payment' | 'planPaid' | 'energized' | 'movedOut' | 'switchedAway' | 'holdAdded' | 'holdRemoved';

export const premiseFactWords: Record<PremiseFactKind, string> = {
  payment: 'Payment received',
  planPaid: 'Payment plan paid off',
  energized: 'Power restored with no 650',
  movedOut: 'Moved out',
  switchedAway: 'Switched to another retailer',
  holdAdded: 'Switch hold added',
  holdRemoved: 'Switch hold removed',
};

export interface PremiseFactNote {
  type: 'fact';
  id: string;
  kind: PremiseFactKind;
  esiId: string;
  at: Instant;
  prepaid: boolean;
  note: string | null;
}

export interface MoratoriumNote {
  type: 'moratorium';
  id: string;
  county: string;
  from: IsoDate;
  to: IsoDate;
  note: string | null;
}

export interface RetractionNote {
  type: 'retraction';
  /** Of the fact that it takes back. */
  id: string;
  /** The key that the fact is filed under. */
  home: string;
  at: Instant;
}

export interface ResolutionNote {
  type: 'resolution';
  /** Of the exception. */
  id: string;
  /** The key of what the exception is about. */
  home: string;
  note: string;
  at: Instant;
}

/** A journal entry that came from a person or a back end, not from EDI. It is stored as JSON. */
export type Note = PremiseFactNote | MoratoriumNote | RetractionNote | ResolutionNote;
