import { ByteDecoder } from './byte-decoder.js';
import { describeFileWithoutX12, describeForeignFile, signatureLength } from './foreign-file.js';
import { isPadding, readIsa, undecided } from './headers.js';
import { plainProblem, type Problem } from './problem.js';
import { SegmentScanner } from './segment-scanner.js';
import { SetAssembler, type FilterFor, type SetOrProblem } from './set-assembler.js';
import { piecesOf, type EdiSource } from './source.js';

/** The letters ISA and a separator, wherever a hard wrap may have fallen among them. */
const isaStart = /I[\r\n]{0,4}S[\r\n]{0,4}A[\r\n]{0,4}[^A-Za-z0-9 \r\n]/g;
const cutIsaStart = /I[\r\n]{0,4}(?:S[\r\n]{0,4}(?:A[\r\n]{0,4})?)?$/;

/** Reads X12 as it is pushed in. An ISA counts wherever it stands, even in a segment that was cut short. */
class SetReader {
  /** Set once the file is known not to be X12. */
  foreign: string | null = null;
  private readonly bytes = new ByteDecoder();
  private readonly assembler: SetAssembler;
  private readonly scanner: SegmentScanner;
  private start = '';
  private isBlank = true;
  private rest = '';

  constructor(
    private readonly file: string | null,
    filterFor: FilterFor,
  ) {
    this.assembler = new SetAssembler(file, filterFor);
    this.scanner = new SegmentScanner(this.assembler);
  }

  push(piece: string | Uint8Array, isLast: boolean): SetOrProblem[] {
    const text = typeof piece === 'string' ? piece : this.bytes.decode(piece, isLast);
    if (this.start.length < signatureLength) {
      this.start = (this.start + text).slice(0, signatureLength);
      this.foreign = this.assembler.sawX12 ? null : describeForeignFile(this.start.replace(/^\uFEFF/, ''));
      if (this.foreign) return [this.problem('error', 'notEdi', this.foreign)];
    }
    for (let at = 0; this.isBlank && at < text.length; at++) this.isBlank = isPadding(text.charCodeAt(at));
    this.splitAtInterchanges(this.rest + text, isLast);
    if (!isLast) return this.assembler.take();

    this.assembler.end();
    if (this.assembler.sawX12) return this.assembler.take();
    if (this.isBlank) {
      return [
        this.problem('warning', 'emptyFile', 'The file is empty. Check that it was transferred whole.'),
      ];
    }
    return [this.problem('error', 'notEdi', describeFileWithoutX12(this.start))];
  }

  private splitAtInterchanges(text: string, isLast: boolean): void {
    let from = 0;
    let holdFrom = text.length;
    isaStart.lastIndex = 0;
    for (let match = isaStart.exec(text); match; match = isaStart.exec(text)) {
      const header = readIsa(text, match.index, isLast);
      if (header === undecided) {
        holdFrom = match.index;
        break;
      }
      if (header === null) continue;
      this.scanner.scan(text.slice(from, match.index), true);
      this.scanner.startInterchange(header);
      isaStart.lastIndex = from = header.end;
    }
    if (holdFrom === text.length && !isLast) {
      holdFrom -= cutIsaStart.exec(text.slice(Math.max(from, text.length - 16)))?.[0].length ?? 0;
    }
    this.scanner.scan(text.slice(from, holdFrom), isLast);
    this.rest = text.slice(holdFrom);
  }

  private problem(severity: Problem['severity'], code: string, message: string): Problem {
    return { ...plainProblem(severity, code, message), file: this.file };
  }
}

/** The sets and problems of a source, a piece's worth at a time, which spares an `await` for each. */
export async function* readSetBatches(
  source: EdiSource,
  file: string | null,
  filterFor: FilterFor,
): AsyncGenerator<SetOrProblem[]> {
  const reader = new SetReader(file, filterFor);
  for await (const piece of piecesOf(source)) {
    yield reader.push(piece, false);
    if (reader.foreign) return;
  }
  yield reader.push(new Uint8Array(0), true);
}

/** Reads text that is all at hand. */
export function readAllSets(
  text: string | Uint8Array,
  file: string | null,
  filterFor: FilterFor,
): SetOrProblem[] {
  return new SetReader(file, filterFor).push(text, true);
}
