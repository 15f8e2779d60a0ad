import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { check, secondsFor, txset } from './measure.js';
import { writeTraffic } from './traffic.js';

export const folder = mkdtempSync(join(tmpdir(), 'txset-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
let files = 0;

export const orders = 48_000;
export const newFiles = (count) => Array.from({ length: count }, () => join(folder, `${++files}.edi`));

export function traffic(options, count = 1) {
  const paths = newFiles(count);
  writeTraffic(paths, options);
  return paths;
}

/** Four files. Each has the responses to the one before, and the next day's requests. */
export const daily = (count, options) =>
  traffic({ orders: count, lag: Math.ceil(count / 500 / 3), ...options }, 4);

export function emptyDb(name) {
  for (const ending of ['', '-wal', '-shm']) rmSync(join(folder, name + ending), { force: true });
  return join(folder, name);
}

/** One run of a command for each file. */
export function ingest(paths, db, transactions, run = (path) => txset('ingest', path, '--db', db)) {
  return secondsFor(async () => {
    let applied = 0;
    for (const path of paths) applied += (await run(path)).applied;
    check('Transactions applied', applied, transactions);
  });
}
