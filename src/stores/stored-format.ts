import { TxsetError } from '../book/errors.js';
import { hash53 } from '../edi/x12/hash.js';

/** Keys are stored as 47-bit numbers, which keeps their indexes small enough to stay in the cache. */
export const hashOfKey = (key: string): number => hash53(key) % 2 ** 47;

/** @throws TxsetError if a newer release has upgraded the store. */
export function checkFormat(version: number, migrations: readonly string[], store: string): void {
  if (version <= migrations.length) return;
  const cause = `${store} has stored format ${version}, but this txset-orders knows only up to ${migrations.length}`;
  throw new TxsetError('storeTooNew', `${cause}. Upgrade txset-orders; nothing was changed.`);
}

/** The migrations that a store still needs, each with the version that it brings. */
export function migrationsAfter(
  version: number,
  migrations: readonly string[],
  store: string,
): { version: number; sql: string }[] {
  checkFormat(version, migrations, store);
  return migrations.map((sql, index) => ({ version: index + 1, sql })).slice(version);
}

/** The views are made along with this format. They are no part of it, since a user's table may have taken a name. */
export const formatWithViews = 2;
