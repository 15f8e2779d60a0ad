import { TxsetError } from '../book/errors.js';

export const codeOf = (error: unknown): string => String((error as { code?: unknown } | null)?.code);

export const nothingLost = 'Nothing that was committed is lost; run it again afterwards.';

export const closedError = (): TxsetError =>
  new TxsetError('storeClosed', 'The store is closed. Open a new one.');
