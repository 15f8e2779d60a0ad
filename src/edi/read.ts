import { defaultLayout, type Layout } from '../market/layout.js';
import { decodeSet, type Transaction } from './decode.js';
import { usageFilter } from './usage.js';
import type { Problem } from './x12/problem.js';
import { isEnvelopeSegment, type FilterFor, type SetOrProblem } from './x12/set-assembler.js';
import { readAllSets, readSetBatches } from './x12/set-reader.js';
import type { EdiSource } from './x12/source.js';

/** A fault in the file or in an envelope, which belongs to no one transaction set. */
export interface FileFault {
  type: 'file';
  message: null;
  problems: Problem[];
  set: null;
}

/** How to read EDI. */
export interface ReadOptions {
  /** The name to give in problems. */
  file?: string;
  /** Replacements for the qualifiers and codes that are assumptions. */
  layout?: Partial<Layout>;
}

export const filterFor: FilterFor = (code) => (code === '867' ? usageFilter() : null);

function decodeAll(items: SetOrProblem[], options: ReadOptions): (Transaction | FileFault)[] {
  const layout = { ...defaultLayout, ...options.layout };
  return items
    .filter((item) => !isEnvelopeSegment(item))
    .map((item) =>
      'text' in item ? decodeSet(item, layout) : { type: 'file', message: null, problems: [item], set: null },
    );
}

/** Reads EDI as a stream, one transaction set at a time. Bad input gives problems; it never throws. */
export async function* readTransactions(
  source: EdiSource,
  options: ReadOptions = {},
): AsyncGenerator<Transaction | FileFault> {
  for await (const items of readSetBatches(source, options.file ?? null, filterFor)) {
    for (const item of decodeAll(items, options)) yield item;
  }
}

/** Reads EDI that is all at hand, such as a pasted transaction. */
export function parseTransactions(
  edi: string | Uint8Array,
  options: ReadOptions = {},
): (Transaction | FileFault)[] {
  return decodeAll(readAllSets(edi, options.file ?? null, filterFor), options);
}
