import type { InputFile } from '../files/files.js';
import { withCommas } from './terminal.js';

const barWidth = 30;
/** A run that is over sooner than this shows nothing. */
const firstDrawMs = 400;
const redrawMs = 100;

/** A log has no way to redraw a line, so it gets a new one this often. */
const logEveryMs = 5000;

/** Shows on standard error how far some work has come. */
export class Progress {
  private nextDraw: number;
  private isShown = false;

  /** @param isLogged - Whether it shows where there is no terminal, too. */
  constructor(private readonly isLogged = true) {
    this.nextDraw = performance.now() + (process.stderr.isTTY ? firstDrawMs : logEveryMs);
  }

  /** @param share - From 0 to 1, or null if the whole is not known. */
  show(share: number | null, words: string): void {
    const { isTTY } = process.stderr;
    if (!(isTTY || this.isLogged) || performance.now() < this.nextDraw) return;
    const bar =
      share === null
        ? ''
        : `[${'#'.repeat(Math.floor(share * barWidth)).padEnd(barWidth, '-')}] ${String(Math.floor(share * 100)).padStart(3)}%  `;
    process.stderr.write(isTTY ? `\r${bar}${words}` : `${bar}${words}\n`);
    this.isShown = isTTY;
    this.nextDraw = performance.now() + (isTTY ? redrawMs : logEveryMs);
  }

  clear(): void {
    if (this.isShown) process.stderr.write(`\r${' '.repeat(barWidth + 40)}\r`);
  }
}

/** Shows on a terminal how much of some files has been dealt with. */
export class FileProgress extends Progress {
  private readonly total: number | null;
  private bytesRead = 0;

  constructor(files: readonly InputFile[]) {
    super(false);
    this.total = files.some(({ size }) => size === null)
      ? null
      : files.reduce((sum, { size }) => sum + (size ?? 0), 0);
  }

  async *watch(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      this.bytesRead += chunk.length;
      yield chunk;
    }
  }

  draw({ read, done }: { read: number; done: number }): void {
    this.show(
      this.total ? Math.min(1, this.bytesRead / this.total) * (done / read) : null,
      `${withCommas(done)} transactions`,
    );
  }
}
