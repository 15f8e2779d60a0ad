// node bench/loop.js runs the real service on SQLite. It reads CPU time from /proc, so it needs Linux.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { createOrderBook } from '../dist/index.js';
import { sqliteStore } from '../dist/stores/sqlite/index.js';
import { complete, defaults, dnp, toEdi } from '../dist/testing/index.js';
import { customer } from './traffic.js';

const [backlog, files, payers] = [20_000, 10_000, 8];
const now = '2026-03-02T12:00';
const retailer = { name: 'Example Power', duns: defaults.retailer.duns };
const premiseAt = (index) => `1044372${String(index * 10 + 1).padStart(10, '0')}`;

const folder = mkdtempSync(join(tmpdir(), 'txset-bench-'));
mkdirSync(join(folder, 'in'));
writeFileSync(join(folder, 'txset.config.json'), JSON.stringify({ retailer }));
const book = createOrderBook({ store: sqliteStore(join(folder, 'txset.db')), retailer, clock: () => now });
for (let index = 0; index < payers; index++) {
  const cut = dnp(`D${index}`, { esiId: premiseAt(index) });
  await book.ingest(toEdi(cut) + toEdi(complete(cut, '2026-03-02T09:00')));
}
await book.requestAll(
  Array.from({ length: backlog }, (_, index) => ({
    ...customer,
    purpose: 'DC001',
    esiId: premiseAt(payers + index),
    requestedDate: '2026-03-03',
  })),
);
await book.close();

const args = `serve --port 0 --inbox in --outbox out --now ${now}`.split(' ');
const service = spawn(process.execPath, [resolve('dist/cli/main.js'), ...args], { cwd: folder });
const events = [];
createInterface(service.stdout).on('line', (line) => events.push(JSON.parse(line)));
const logged = (name) => events.filter(({ event }) => event === name);
async function until(check) {
  while (!check()) await sleep(10);
}
await until(() => logged('sent').length > 0);

const left = () => logged('sent').reduce((sum, { requests }) => sum + requests, 0);
const waits = [];
for (let index = 0; index < payers && left() < backlog; index++) {
  const [askedAt, before] = [performance.now(), logged('sent').length];
  const url = `${logged('listening')[0].url}/api/v1/premises/${premiseAt(index)}/reconnect`;
  const { reference } = await (await fetch(url, { method: 'POST', body: '{}' })).json();
  const hasIt = ({ file }) => readFileSync(join(folder, 'out', file), 'utf8').includes(reference);
  await until(() => logged('sent').slice(before).some(hasIt));
  waits.push(Math.round(performance.now() - askedAt));
}
console.log(`Reconnects behind ${backlog} disconnects left after ${waits.join(', ')} ms.`);
await until(() => left() >= backlog + waits.length);

const again = toEdi(dnp('D0', { esiId: premiseAt(0) }));
for (let index = 0; index < files; index++) writeFileSync(join(folder, 'in', `${index}.edi`), again);
while (logged('ingested').length < files) await sleep(500);
function cpuSeconds() {
  const [user, system] = readFileSync(`/proc/${service.pid}/stat`, 'utf8').split(' ').slice(13, 15);
  return (Number(user) + Number(system)) / 100;
}
const before = cpuSeconds();
await sleep(10_000);
console.log(
  `With ${files} files just archived it used ${(10 * (cpuSeconds() - before)).toFixed(1)}% of a core.`,
);
service.kill();
await once(service, 'exit');
rmSync(folder, { recursive: true });
