import { TxsetError, type TxsetErrorCode } from '../../book/errors.js';
import { codeOf, nothingLost, unexplained } from '../errors.js';

/** Host, port and database only: a URL can carry a password in its user part and in its query. */
export function describeServer(url: string): string {
  const [, place] =
    /^postgres(?:ql)?:\/\/(?:.*@)?([\w.:[\]%-]*(?:\/[\w.%-]*)?)(?:\?[^@]*)?$/is.exec(url) ?? [];
  return place ? `PostgreSQL at ${place}` : 'PostgreSQL';
}

export const needsUtf8 = `Use a database that was made with "createdb --encoding UTF8 --template template0". "txset export" and "txset import" move a book there.`;

const down = `cannot be reached, did not answer in time, or dropped the connection. Check the address, and that it is running. ${nothingLost}`;

const explanations: readonly (readonly [RegExp, TxsetErrorCode, string])[] = [
  [
    /^40P01/,
    'storeLocked',
    'found a deadlock with another worker. Roll back any transaction of your own, and run it again.',
  ],
  [
    /^25P02/,
    'invalidArgument',
    'has a failed transaction open on this client. Send ROLLBACK, and begin again.',
  ],
  [/^(E(CONN|HOST|NET|NOTFOUND|AI_|TIMEDOUT|PIPE|NOENT|ADDR)|08|57P0)/, 'storeUnavailable', down],
  [/^25P03/, 'storeUnavailable', `ended our transaction, which had been silent for too long. ${nothingLost}`],
  [
    /^(42P01|3F000)/,
    'storeUnreadable',
    'has lost a table of the book. Check the schema, or restore it from a backup.',
  ],
  [/^28/, 'storeUnavailable', 'refused the user name or password. Check them.'],
  [/^3D000/, 'storeUnavailable', 'has no such database. Create it, or correct the URL.'],
  [/^53300/, 'storeUnavailable', `has no connection to spare. ${nothingLost}`],
  [
    /^ERR_INVALID_URL/,
    'invalidArgument',
    'has a URL that cannot be read. Percent-encode any punctuation in its password.',
  ],
  [/^22P05/, 'storeFailed', `has an encoding that lacks a character of this input. ${needsUtf8}`],
  [/^53[12]00/, 'storeFull', `is out of disk space or memory. Free some. ${nothingLost}`],
  [
    /^(25006|42501)/,
    'storeReadOnly',
    'does not let this user write. Connect to the primary, as a user who may create and use the schema.',
  ],
  [/^(55P03|57014)/, 'storeLocked', `kept us waiting for a lock for too long. ${nothingLost}`],
  [
    /^42P07/,
    'storeUnreadable',
    'already has other tables by our names in this schema. Give txset-orders a schema of its own.',
  ],
  [
    /^25P01/,
    'invalidArgument',
    'has no usable transaction open on this client. Send BEGIN first, or give the store a pool.',
  ],
];

/** The driver gives no code for a connection that ends or a missing password, and PgBouncer has one code for all. */
const codesByWords: readonly (readonly [RegExp, string])[] = [
  [/^(Connection terminated|timeout e|Query read timeout|Client has encountered|Client was closed)/, '08'],
  [/^(SASL|no such user|password authentication failed)/i, '28'],
  [/^no such database/i, '3D000'],
];

/** A fault of the driver or the server, in plain words. */
export function explain(error: unknown, server: string): TxsetError {
  if (error instanceof TxsetError) return error;
  const text = error instanceof Error ? error.message : '';
  const found = codesByWords.find(([pattern]) => pattern.test(text))?.[1] ?? codeOf(error);
  const [, code, cause] = explanations.find(([pattern]) => pattern.test(found)) ?? [];
  // A URL error quotes the URL, password and all.
  return code
    ? new TxsetError(code, `${server} ${cause}`, code === 'invalidArgument' ? {} : { cause: error })
    : unexplained(server, error);
}

/** Whatever stops a connection is the user's to mend, such as TLS that the server lacks or a certificate that is missing. */
export function explainConnecting(error: unknown, server: string): unknown {
  const { syscall, message } = Object(error) as NodeJS.ErrnoException;
  const known = explain(error, server);
  if (syscall !== 'open' && known.code !== 'storeFailed') return known;
  return new TxsetError(
    'storeUnavailable',
    `${server} cannot be used: ${message}. Check the URL and its options.`,
    { cause: error },
  );
}
