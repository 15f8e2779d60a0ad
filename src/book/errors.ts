/** Why the book could not do its work. Input that is merely refused is a result, never an error. */
export type TxsetErrorCode =
  /** A setting is missing, misspelt or bad. */
  | 'invalidSettings'
  /** An argument or an option is misspelt or bad. */
  | 'invalidArgument'
  /** The store cannot be reached or opened. */
  | 'storeUnavailable'
  /** Another writer held its lock for too long, or there was a deadlock. Try again. */
  | 'storeLocked'
  /** The disk or the store is full. */
  | 'storeFull'
  /** The store cannot be written. */
  | 'storeReadOnly'
  /** The store is damaged, or is not a book. */
  | 'storeUnreadable'
  /** A newer release has upgraded the book. */
  | 'storeTooNew'
  /** The book has been closed. */
  | 'storeClosed'
  /** There is no book there, and this call does not create one. */
  | 'storeMissing'
  /** The database failed in some other way. */
  | 'storeFailed'
  /** SQLite's native module is not built. */
  | 'driverMissing';

/** A fault in the settings, in an argument or in the store. Its message says what to do, and has no password. */
export class TxsetError extends Error {
  override readonly name = 'TxsetError';

  constructor(
    readonly code: TxsetErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
