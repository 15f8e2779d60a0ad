import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type BetterSqlite from 'better-sqlite3';
import { TxsetError } from '../../book/errors.js';

const load = createRequire(import.meta.url);

function causeAndRemedy(): string {
  try {
    const folder = dirname(load.resolve('better-sqlite3/package.json'));
    // `npm rebuild` reports success even where it skipped the script. This runs it, from any folder and with any npm.
    return `SQLite's native module is not built for this Node, as happens when install scripts are blocked. Run: npm run install --prefix "${folder}"`;
  } catch {
    return "SQLite's driver is not installed. Run: npm install better-sqlite3@12";
  }
}

export function loadDriver(): typeof BetterSqlite {
  try {
    const driver = load('better-sqlite3') as typeof BetterSqlite;
    // The native part is only loaded with the first database.
    new driver(':memory:').close();
    return driver;
  } catch (error) {
    throw new TxsetError('driverMissing', `${causeAndRemedy()} (or use PostgreSQL or the memory store).`, {
      cause: error,
    });
  }
}
