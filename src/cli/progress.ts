import type { InputFile } from '../files/files.js';
import { withCommas } from './terminal.js';

const barWidth = 30;
/** A run that is over sooner than this shows nothing. */
const firstDrawMs = 400;
const redrawMs = 100;

/** Shows on a terminal how much of some files has been dealt with. */
export class ProgressBar {
  private readonly total: number | null;
  private bytesRead = 0;
  private nextDraw = performance.now() + firstDrawMs;
  private isShown = false;

  constructor(files: readonly InputFile[]) {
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

  clear(): void {
    if (this.isShown) process.stderr.write(`\r${' '.repeat(barWidth + 40)}\r`);
  }

  draw({ read, done }: { read: number; done: number }): void {
    if (!process.stderr.isTTY || performance.now() < this.nextDraw) return;
    const share = this.total ? Math.min(1, this.bytesRead / this.total) * (done / read) : null;
    const bar =
      share === null
        ? ''
        : `[${'#'.repeat(Math.floor(share * barWidth)).padEnd(barWidth, '-')}] ${String(Math.floor(share * 100)).padStart(3)}%  `;
    process.stderr.write(`\r${bar}${withCommas(done)} transactions`);
    this.isShown = true;
    this.nextDraw = performance.now() + redrawMs;
  }
}
