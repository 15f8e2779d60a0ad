import * as z from 'zod';
import { hash53 } from '../../edi/x12/hash.js';
import type { AnyRow } from '../table.js';
import { everyTable } from '../tables.js';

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
export const exportFormat = 3;

const id = z.int().positive();
const body = z.string();

const value = z.union([z.string(), z.number(), z.boolean(), z.null()]);
const typeOfColumn = { text: 'string', label: 'string', number: 'number', flag: 'boolean' };

function fitsItsTable({ table, row }: { table: string; row: AnyRow }): boolean {
  const { columns, key = [] } = everyTable.find(({ name }) => name === table) ?? {};
  return (
    columns !== undefined &&
    Object.entries(columns).every(
      ([name, type]) =>
        typeof row[name] === typeOfColumn[type] || (row[name] === null && !key.includes(name)),
    )
  );
}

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
    source: id.nullable().default(null),
    control: z.string().nullable().default(null),
    amends: id.nullable().default(null),
  }),
  // Most tables could be derived again, but they also say what the feed has been told.
  z
    .object({ is: z.literal('row'), table: z.string(), row: z.record(z.string(), value) })
    .refine(fitsItsTable),
  // Format 2 had these in their place.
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
    if (line?.is === 'entry' && line.amends === null) this.report.entries++;
    if (line?.is === 'change') this.report.changes++;
    if (line?.is === 'outbox' && line.stage !== 'done') this.report.waiting++;
  }
}
