/** Why the book could not do its work. Input that is merely refused is a result, never an error. */
export type TxsetErrorCode =
  | 'invalidSettings'
  | 'invalidArgument'
  | 'storeUnavailable'
  | 'storeLocked'
  | 'storeFull'
  | 'storeReadOnly'
  | 'storeUnreadable'
  | 'storeTooNew'
  | 'storeClosed'
  | 'storeMissing'
  | 'storeFailed'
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
