import * as z from 'zod';

/** What any call that writes may say. */
export interface Attribution {
  /** Who did it, for the audit trail. */
  by?: string;
}

/** A name or a label of the retailer's own. */
export const labelSchema = z.string('must be text').trim().min(1).max(200);
