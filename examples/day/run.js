// Tracks one composed day of traffic in example.db, as it looks on the Friday after.
import { spawnSync } from 'node:child_process';
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';

const near = (path) => relative('.', fileURLToPath(new URL(path, import.meta.url)));
const options = ['--db', 'example.db', '--now', '2026-04-10T08:00'];

function txset(...args) {
  console.log(`\n$ npx txset ${[...args, ...options].join(' ')}`);
  const { status } = spawnSync(process.execPath, [near('../../dist/cli/main.js'), ...args, ...options], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exit(status ?? 1);
}

txset('ingest', near('sent.edi'), near('received.edi'));
txset('orders');
txset('premises', '--owed');
txset('exceptions');
