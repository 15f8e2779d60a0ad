import * as z from 'zod';

/** What any call that writes may say. */
export interface Attribution {
  /** Who did it, for the audit trail. */
  by?: string;
}

/** A message that is given as text would be that of every later check, too. */
export const textSchema = z
  .string({ error: ({ code }) => (code === 'invalid_type' ? 'must be text' : undefined) })
  .trim();

/** A name or a label of the retailer's own. */
export const labelSchema = textSchema.min(1).max(200);
