/** The part of a web `ReadableStream` that the reader uses. */
export interface WebStream {
  getReader(): {
    read(): Promise<{ done: boolean; value?: string | Uint8Array }>;
    cancel(): Promise<void>;
  };
}

/** EDI as text, as bytes, or as a Node or web stream of either. */
export type EdiSource = string | Uint8Array | ArrayBuffer | AsyncIterable<string | Uint8Array> | WebStream;

export const notASource = 'EDI must be given as a string, as bytes, or as a Node or web stream.';

export const isEdiSource = (value: unknown): boolean =>
  typeof value === 'string' ||
  ArrayBuffer.isView(value) ||
  value instanceof ArrayBuffer ||
  Symbol.asyncIterator in Object(value) ||
  'getReader' in Object(value);

const pieceLength = 65_536;

function* inPieces(chunk: string | Uint8Array): Generator<string | Uint8Array> {
  for (let start = 0; start < chunk.length; start += pieceLength) {
    const end = start + pieceLength;
    yield typeof chunk === 'string' ? chunk.slice(start, end) : chunk.subarray(start, end);
  }
}

async function* fromWebStream(stream: WebStream): AsyncGenerator<string | Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value ?? '';
  } finally {
    await reader.cancel();
  }
}

/** Any source as pieces of bounded size, so that a large string costs no more memory than a stream. */
export async function* piecesOf(source: EdiSource): AsyncGenerator<string | Uint8Array> {
  if (typeof source === 'string' || ArrayBuffer.isView(source) || source instanceof ArrayBuffer) {
    yield* inPieces(source instanceof ArrayBuffer ? new Uint8Array(source) : source);
    return;
  }
  if (!isEdiSource(source)) throw new TypeError(notASource);
  for await (const chunk of Symbol.asyncIterator in source ? source : fromWebStream(source)) {
    yield* inPieces(chunk);
  }
}
