import type { Rules } from '../settings.js';
import type { Entry } from './entry.js';

/** The part of the journal that a rule has been handed. */
export interface Journal {
  readonly rules: Rules;
  /** @throws Error if the key was never loaded, since an empty list would pass for an answer. */
  under(key: string): readonly Entry[];
}
