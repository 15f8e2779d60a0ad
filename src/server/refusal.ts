import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { TxsetError, type TxsetErrorCode } from '../book/errors.js';

const codes: Partial<Record<ContentfulStatusCode, string>> = {
  400: 'invalidArgument',
  401: 'unauthorized',
  403: 'forbidden',
  404: 'notFound',
  405: 'methodNotAllowed',
  413: 'limitExceeded',
};

/** A request that cannot be answered. Its message says what to do. */
export class Refusal extends Error {
  /** Where a visitor to the console can go on from it. */
  way?: [path: string, words: string];

  constructor(
    readonly status: ContentfulStatusCode,
    readonly title: string,
    message: string,
    /** For a program. */
    readonly code = codes[status] ?? 'failed',
  ) {
    super(message);
  }
}

const statuses: Partial<Record<TxsetErrorCode, [ContentfulStatusCode, string]>> = {
  invalidArgument: [400, 'That cannot be done as it was asked'],
  invalidSettings: [500, 'A setting is missing or wrong'],
  storeFull: [507, 'The store cannot be used'],
};

export function refusalFor(error: unknown, onFault: (message: string) => void): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof TxsetError) {
    const [status, title] = statuses[error.code] ?? [503, 'The store cannot be used'];
    if (status >= 500) onFault(error.message);
    return new Refusal(status, title, error.message, error.code);
  }
  onFault(
    `The server failed in a way that it should not. Please report this:\n${(error as Error | null)?.stack}`,
  );
  return new Refusal(500, 'This page failed', 'The terminal that runs "txset serve" has the details.');
}
