import { findBareHeader, isLineEnd, isPadding, type IsaHeader } from './headers.js';
import { limits, type Delimiters, type Segment } from './types.js';
import { WrappedLines } from './wrapped-lines.js';

export interface SegmentSink {
  useDelimiters(delimiters: Delimiters): void;
  interchangeHeader(isa: Segment): void;
  segment(tag: string, text: string): void;
  oversizeSegment(): void;
  /** Text in which no header was found. */
  stray(text: string): void;
}

/** Enough to hold the longest header that a chunk's end can cut. */
const headerReach = 2048;
const lineEnds = /[\r\n]/g;

/** Cuts the text between two ISAs into segments. */
export class SegmentScanner {
  private delimiters: Delimiters | null = null;
  private inInterchange = false;
  /** With no ISA in force, what follows an SE may be prose, or a set with other delimiters. */
  private afterBareSet = false;
  private rest = '';
  private skippingOversize = false;
  private lines = new WrappedLines(null, 0);
  /** A line that the next one may continue. */
  private held: { text: string; lastLength: number } | null = null;
  private text = '';
  private hasLineEnds = false;

  constructor(private readonly sink: SegmentSink) {}

  startInterchange({ segment, delimiters, wrappedAt }: IsaHeader): void {
    this.delimiters = delimiters;
    this.inInterchange = true;
    this.afterBareSet = false;
    this.lines = new WrappedLines(wrappedAt, 105);
    this.sink.useDelimiters(delimiters);
    this.sink.interchangeHeader(segment);
  }

  /** @param isLast - Whether the file ends here or another interchange starts. */
  scan(more: string, isLast: boolean): void {
    this.text = this.rest + more;
    this.hasLineEnds = this.text.includes('\n') || this.text.includes('\r');
    let at = 0;
    for (let next = 0; next >= 0; next = this.step(at, isLast)) at = next;
    this.rest = isLast ? '' : this.text.slice(at);
    if (isLast) {
      this.releaseHeld();
      this.skippingOversize = false;
    }
  }

  /** Takes one segment or one decision, and gives the next index, or -1 when it needs more text. */
  private step(at: number, isLast: boolean): number {
    const { delimiters } = this;
    if (at >= this.text.length) return -1;
    if (delimiters === null) return this.seekHeader(at, isLast);
    if (this.afterBareSet) return this.decideAfterBareSet(at, delimiters, isLast);

    const byLine = delimiters.segment === '\n';
    let end = byLine ? this.nextLineEnd(at) : this.text.indexOf(delimiters.segment, at);
    const isComplete = end >= 0 || isLast;
    if (end < 0) end = this.text.length;
    if (this.skippingOversize || end - at > limits.segmentCharacters) {
      this.releaseHeld();
      if (!this.skippingOversize) this.sink.oversizeSegment();
      this.skippingOversize = !isComplete;
      return end + 1;
    }
    if (!isComplete) return -1;
    const piece = this.text.slice(at, end);
    if (byLine) return this.takeLine(piece, delimiters.element) ? end + 1 : at;
    this.emit(this.hasLineEnds ? piece.trimStart().replace(lineEnds, '') : piece);
    return end + 1;
  }

  private nextLineEnd(from: number): number {
    for (let at = from; at < this.text.length; at++) if (isLineEnd(this.text.charCodeAt(at))) return at;
    return -1;
  }

  /** False if the line is still to be read, because it ended the segment before it. */
  private takeLine(line: string, separator: string): boolean {
    if (line === '') return true;
    let text = line;
    if (this.held) {
      const fits = this.held.text.length < limits.segmentCharacters;
      if (!fits || !this.lines.continues(this.held.lastLength, line, separator)) {
        this.releaseHeld();
        return false;
      }
      text = this.held.text + line;
      this.held = null;
    }
    if (this.lines.mayContinue(line, separator)) this.held = { text, lastLength: line.length };
    else this.emit(text);
    return true;
  }

  private releaseHeld(): void {
    const { held } = this;
    this.held = null;
    if (held) this.emit(held.text);
  }

  private emit(padded: string): void {
    let start = 0;
    let end = padded.length;
    while (start < end && isPadding(padded.charCodeAt(start))) start++;
    while (end > start && isPadding(padded.charCodeAt(end - 1))) end--;
    if (start === end || this.delimiters === null) return;
    const text = end - start === padded.length ? padded : padded.slice(start, end);
    const tagEnd = text.indexOf(this.delimiters.element);
    const tag = tagEnd < 0 ? text : text.slice(0, tagEnd);
    this.sink.segment(tag, text);
    if (tag === 'IEA') [this.delimiters, this.inInterchange] = [null, false];
    else if (!this.inInterchange) this.afterBareSet = tag === 'SE' || tag === 'GE';
  }

  private decideAfterBareSet(from: number, { element, segment }: Delimiters, isLast: boolean): number {
    if (isPadding(this.text.charCodeAt(from))) return from + 1;
    const reach = 12;
    if (this.text.length - from < reach && !isLast) return -1;
    const [tag = ''] = this.text
      .slice(from, from + reach)
      .replace(lineEnds, '')
      .split(element, 1);
    const goesOn = tag === 'GE' || tag === 'IEA' || (segment !== '\n' && (tag === 'ST' || tag === 'GS'));
    if (!goesOn) this.delimiters = null;
    this.afterBareSet = false;
    return from;
  }

  private seekHeader(from: number, isLast: boolean): number {
    const header = findBareHeader(this.text, from, isLast);
    const end = header?.start ?? (isLast ? this.text.length : this.text.length - headerReach);
    if (end > from) this.sink.stray(this.text.slice(from, end));
    if (header === null) return end > from ? end : -1;
    this.delimiters = header.delimiters;
    this.sink.useDelimiters(header.delimiters);
    return header.start;
  }
}
