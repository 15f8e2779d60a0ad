import { TxsetError } from '../book/errors.js';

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
