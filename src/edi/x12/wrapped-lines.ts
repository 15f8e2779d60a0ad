/** Tags that settle the doubt when a line is exactly as long as the wrap. */
const commonTag =
  /^(?:GS|GE|IEA|TA1|ST|SE|AK[1-59]|ASI|BGN|BIG|BPT|CTT|DTM|HL|IT1|ITD|LIN|MEA|MTX|N[1-4]|NM1|PER|PTD|QTY|REF|SAC|SLN|TDS|TXI|YNQ)$/;
const anyTag = /^[A-Z][A-Z0-9]{1,2}$/;

/**
 * Where a line end is also the terminator, tells a hard wrap from the end of a segment.
 * Only the longest line so far can have been wrapped. A wrong guess shows up in SE01.
 */
export class WrappedLines {
  private longest: number;

  /** @param width - The column at which lines are known to wrap. */
  constructor(
    private width: number | null,
    longest: number,
  ) {
    this.longest = width ?? longest;
  }

  /** Whether the next line must be seen before this one can be taken as a whole segment. */
  mayContinue(line: string, separator: string): boolean {
    if (line.length > this.longest) [this.longest, this.width] = [line.length, null];
    return line.length === this.longest || line.endsWith(separator);
  }

  continues(previousLength: number, line: string, separator: string): boolean {
    const tagEnd = line.indexOf(separator);
    const tag = tagEnd < 0 ? '' : line.slice(0, tagEnd).trim();
    if ((previousLength === this.width ? commonTag : anyTag).test(tag)) return false;
    if (previousLength === this.longest) this.width = previousLength;
    return true;
  }
}
