import { TxsetError } from '../book/errors.js';

export const codeOf = (error: unknown): string => String((error as { code?: unknown } | null)?.code);

export const nothingLost = 'Nothing that was committed is lost; run it again afterwards.';

/** For a fault that we have no words of our own for. */
export const unexplained = (store: string, error: unknown): TxsetError =>
  new TxsetError(
    'storeFailed',
    `${store} failed: ${error instanceof Error ? error.message : String(error)}. ${nothingLost}`,
    { cause: error },
  );

export function checkedTimeout(name: string, value: number): number {
  if (Number.isSafeInteger(value) && value > 0 && value < 2 ** 31) return value;
  throw new TxsetError('invalidArgument', `${name} must be a whole number of milliseconds, from 1.`);
}
