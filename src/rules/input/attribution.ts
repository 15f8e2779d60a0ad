import { textSchema } from './validation.js';

/** What any call that writes may say. */
export interface Attribution {
  /** Who did it, for the audit trail. */
  by?: string;
}

/** A name or a label of the retailer's own. */
export const labelSchema = textSchema.min(1).max(200);
