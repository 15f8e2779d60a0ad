import { TxsetError, type TxsetErrorCode } from '../../book/errors.js';
import { codeOf, nothingLost, unexplained } from '../errors.js';

const explanations: readonly (readonly [RegExp, TxsetErrorCode, string])[] = [
  [
    /^(SQLITE_FULL|ENOSPC|EDQUOT|EFBIG)/,
    'storeFull',
    `cannot grow: the disk is full. Free some space. ${nothingLost}`,
  ],
  [
    /^SQLITE_IOERR/,
    'storeFull',
    `could not be read or written: the disk may be full or failing. Check it. ${nothingLost}`,
  ],
  [
    /^SQLITE_(BUSY|LOCKED|PROTOCOL)/,
    'storeLocked',
    `is locked by another program. Wait for it, or close it. ${nothingLost}`,
  ],
  [
    /^(SQLITE_(READONLY|PERM)|EACCES|EPERM|EROFS)/,
    'storeReadOnly',
    'cannot be written. Check the permissions of the file and of its folder.',
  ],
  [
    /^SQLITE_NOTADB/,
    'storeUnreadable',
    'is not a SQLite database. Name another file; this one was left as it is.',
  ],
  [
    /^SQLITE_CORRUPT/,
    'storeUnreadable',
    'is damaged. Restore it from a backup, or ingest the EDI files into a new one.',
  ],
  [
    /^(SQLITE_CANTOPEN|ENOENT|ENOTDIR|EISDIR)/,
    'storeUnavailable',
    'cannot be opened. Check that it names a file, in a folder that exists and can be written.',
  ],
];

/** A fault of the file or the driver in plain words. Any other error is the work's own, and is left as it is. */
export function explain(error: unknown, path: string): unknown {
  const [, code, cause] = explanations.find(([pattern]) => pattern.test(codeOf(error))) ?? [];
  if (code) return new TxsetError(code, `${path} ${cause}`, { cause: error });
  return codeOf(error).startsWith('SQLITE_') ? unexplained(path, error) : error;
}
