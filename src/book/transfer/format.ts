import * as z from 'zod';
import { hash53 } from '../../edi/x12/hash.js';

/** How much was exported or imported. */
export interface TransferReport {
  /** Transactions, facts and resolutions. */
  entries: number;
  /** Entries of the change feed. */
  changes: number;
  /** Requests, 997s and interchanges that have yet to leave. */
  waiting: number;
}

/** The stored format whose rows an export has. */
export const exportFormat = 2;

const id = z.int().positive();
const body = z.string();

export const headerSchema = z.object({
  txsetExport: z.int(),
  standing: z.looseObject({ version: z.int(), settings: z.string() }).nullable(),
});

/** Every line after the header is one of these. The last is `end`. */
export const lineSchema = z.discriminatedUnion('is', [
  z.object({
    is: z.literal('entry'),
    id,
    type: z.string(),
    text: z.string(),
    meta: z.string(),
    learntAt: z.number(),
  }),
  // State could be derived again, but it also says what the feed has been told.
  z.object({ is: z.literal('state'), id, kind: z.string(), body }),
  z.object({ is: z.literal('outbox'), id, stage: z.enum(['queued', 'claimed', 'done']), body }),
  z.object({ is: z.literal('change'), cursor: id, body }),
  z.object({ is: z.literal('value'), key: z.string(), value: z.string() }),
  z.object({ is: z.literal('end'), check: z.number() }),
]);

export type ExportLine = z.infer<typeof lineSchema>;

/** Follows the lines of an export, so that one which is lost, changed or out of place is noticed at the end. */
export class Manifest {
  readonly report: TransferReport = { entries: 0, changes: 0, waiting: 0 };
  check = 0;

  see(text: string, line?: ExportLine): void {
    this.check = hash53(`${this.check} ${hash53(text)}`);
    if (line?.is === 'entry') this.report.entries++;
    if (line?.is === 'change') this.report.changes++;
    if (line?.is === 'outbox' && line.stage !== 'done') this.report.waiting++;
  }
}
