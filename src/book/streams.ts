import { isEdiSource } from '../edi/x12/source.js';

/** What the book uses of a Node or web stream, beyond reading it. */
interface Stream {
  path?: unknown;
  on?(event: 'error', listener: () => void): void;
  destroy?(): void;
  cancel?(): Promise<void>;
}

export function pathOf(source: unknown): string | undefined {
  const { path } = Object(source) as Stream;
  return typeof path === 'string' ? path : undefined;
}

/** Does work that may have been given a stream. If it fails, even before reading any, the stream is closed. */
export async function withStream<T>(given: unknown, work: () => Promise<T>): Promise<T> {
  if (!isEdiSource(given)) return work();
  const stream = Object(given) as Stream;
  // A stream that fails to open while we wait for the store would otherwise take the process down.
  stream.on?.('error', () => {});
  try {
    return await work();
  } catch (error) {
    stream.destroy?.();
    await stream.cancel?.().catch(() => {});
    throw error;
  }
}
