import { readFileSync, statSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { esiId } from './support/book.js';
import { folderWith, run, txset } from './support/command.js';
import { startPostgres } from './support/postgres.js';

const scripts = Object.fromEntries(
  [...readFileSync('docs/going-live.md', 'utf8').matchAll(/^```bash title=(\S+)\n([^]*?)^```/gm)].map((one) =>
    one.slice(1),
  ),
);
const modeOf = (...path) => statSync(join(...path)).mode & 0o777;
const pay = (folder, db, night) =>
  txset(folder, `record payment ${esiId} --at 2026-03-0${night}T10:00 --db ${db}`);
const factsIn = async (folder, db) => {
  await txset(folder, `export --db ${db} --out copy.jsonl`);
  return readFileSync(join(folder, 'copy.jsonl'), 'utf8').match(/"type":"fact"/g).length;
};

it("backs up and restores SQLite by the manual, two nights running, for the owner's eyes only", async () => {
  const cwd = folderWith(scripts);
  for (const night of [1, 2]) {
    await pay(cwd, 'txset.db', night);
    expect(await run('sh', ['back-up-sqlite.sh'], { cwd })).toMatchObject({ status: 0, stderr: '' });
    await run('sh', ['restore-sqlite.sh', `${night}.db`], { cwd });
    expect(await factsIn(cwd, `${night}.db`)).toBe(night);
    expect([modeOf(cwd, 'backup.db'), modeOf(cwd, `${night}.db`)]).toEqual([0o600, 0o600]);
  }
});

it('does the same for PostgreSQL, and stops if the user may not create', async () => {
  const [cwd, server] = [folderWith(scripts), await startPostgres()];
  onTestFinished(() => server.stop());
  const options = { cwd, env: { PATH: dirname(server.program('psql')) + delimiter + process.env.PATH } };
  const sql = (text) => run('psql', ['-c', text, server.url], options);
  for (const night of [1, 2]) {
    const copy = server.url.replace(/postgres$/, `copy${night}`);
    await pay(cwd, server.url, night);
    expect(await run('sh', ['back-up-postgres.sh', server.url], options)).toMatchObject({ status: 0 });
    await sql(`CREATE DATABASE copy${night}`);
    expect(await run('sh', ['restore-postgres.sh', copy], options)).toMatchObject({ status: 0, stderr: '' });
    expect([await factsIn(cwd, copy), modeOf(cwd, 'backup.sql')]).toEqual([night, 0o600]);
  }
  await sql('CREATE DATABASE closed');
  await sql(`CREATE USER guest PASSWORD '${server.password}'`);
  const asGuest = server.url.replace('//postgres', '//guest').replace(/postgres$/, 'closed');
  const { status, stderr } = await run('sh', ['restore-postgres.sh', asGuest], options);
  expect([status, stderr.match(/ERROR/g).length]).toEqual([3, 1]);
});
