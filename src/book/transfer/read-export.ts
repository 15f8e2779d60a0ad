import type * as z from 'zod';
import { piecesOf, type EdiSource } from '../../edi/x12/source.js';
import { rulesVersion } from '../../rules/settings.js';
import { TxsetError } from '../errors.js';
import type { Standing } from '../state/standing.js';
import { exportFormat, headerSchema, lineSchema, Manifest, type ExportLine } from './format.js';

/** A line holds at most one interchange. */
const longestLine = 64_000_000;
const again = 'Export the book again, or copy the file again.';

async function* linesOf(source: EdiSource): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let rest = '';
  for await (const piece of piecesOf(source)) {
    const lines = (typeof piece === 'string' ? piece : decoder.decode(piece, { stream: true })).split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? '';
    yield* lines;
    if (rest.length > longestLine) break;
  }
  yield rest;
}

function parsed<T>(text: string, schema: z.ZodType<T>): T | undefined {
  try {
    return schema.safeParse(JSON.parse(text)).data;
  } catch {
    return undefined;
  }
}

/** Reads an export, and throws at the first sign that it is not whole. */
export class ExportReader {
  readonly manifest = new Manifest();
  private readonly lines: AsyncGenerator<string>;
  private number = 0;

  constructor(
    source: EdiSource,
    private readonly file: string,
  ) {
    this.lines = linesOf(source);
  }

  async header(): Promise<Standing | null> {
    const text = (await this.next()) ?? '';
    const header = parsed(text, headerSchema);
    if (!header) throw this.fault('this is not how an export begins. Name a file that "txset export" wrote.');
    if (header.txsetExport > exportFormat || (header.standing?.version ?? 0) > rulesVersion) {
      throw new TxsetError(
        'storeTooNew',
        `${this.file} was written by a newer txset-orders. Upgrade this one.`,
      );
    }
    this.manifest.see(text);
    return header.standing;
  }

  /** The rest of the file, so many lines at a time. */
  async *portions(size: number): AsyncGenerator<ExportLine[]> {
    for (let portion: ExportLine[] = []; ;) {
      const text = await this.next();
      if (text === null) throw this.fault(`the file is cut short after this line. ${again}`);
      const line = parsed(text, lineSchema);
      if (!line) throw this.fault(`this line is cut short or damaged. ${again}`);
      if (line.is === 'end') {
        if (line.check !== this.manifest.check) {
          throw this.fault(`a line above this one was lost or changed. ${again}`);
        }
        if ((await this.next()) !== null) {
          throw this.fault('the export ended before this line. Import one file.');
        }
        yield portion;
        return;
      }
      this.manifest.see(text, line);
      if (portion.push(line) < size) continue;
      yield portion;
      portion = [];
    }
  }

  fault(message: string): TxsetError {
    return new TxsetError(
      'invalidArgument',
      `${this.file}: line ${Math.max(1, this.number)}: ${message} Nothing was imported.`,
    );
  }

  async close(): Promise<void> {
    await this.lines.return(undefined);
  }

  /** Passes over blank lines, and the marks that an editor or a transfer in text mode adds. */
  private async next(): Promise<string | null> {
    for (let skipped = 1; ; skipped++) {
      const line = await this.lines.next();
      if (line.done) return null;
      if (line.value.trim() === '') continue;
      this.number += skipped;
      return line.value.trim();
    }
  }
}
