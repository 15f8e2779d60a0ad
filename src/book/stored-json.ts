import { TxsetError } from './errors.js';

/** Reads JSON that the book stored. @throws TxsetError if it has been damaged since. */
export function parseStored(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    // The parser's own message quotes the row, which may name a customer.
    throw new TxsetError(
      'storeUnreadable',
      'A row in the store is damaged. Restore the store from a backup.',
    );
  }
}
