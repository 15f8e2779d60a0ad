// Writes a book of the present format into test/fixtures/, for SQLite and PostgreSQL, with what it says.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { createOrderBook } from '../dist/index.js';
import { postgresStore } from '../dist/stores/postgres/index.js';
import { sqliteStore } from '../dist/stores/sqlite/index.js';
import { migrations } from '../dist/stores/sqlite/migrations.js';
import { fill, fixtureSettings, sayings } from '../test/stores/fixture-book.js';
import { startPostgres } from '../test/support/postgres.js';

const format = migrations.length;
const folder = `test/fixtures/format-${format}`;
if (existsSync(folder)) throw new Error(`${folder} exists. A released fixture is never written again.`);
mkdirSync(folder);
const save = (name, content) => writeFileSync(`${folder}/${name}.gz`, gzipSync(content));

async function write(name, store) {
  const clock = { now: null };
  const book = createOrderBook({ ...fixtureSettings, store, clock: () => clock.now });
  await fill(book, clock);
  save(`${name}.json`, JSON.stringify(await sayings(book)));
  let exported = '';
  await book.export((text) => (exported += text));
  await book.close();
  return exported;
}

const file = `${folder}/book.db`;
save('export.jsonl', await write('sqlite', sqliteStore(file)));
save('sqlite.db', readFileSync(file));
rmSync(file);

const [server, schema] = [await startPostgres(), `format_${format}`];
await write('postgres', postgresStore(server.url, { schema }));
const dump = execFileSync(
  server.program('pg_dump'),
  [server.url, '--schema', schema, '--inserts', '--no-owner'],
  { encoding: 'utf8' },
);
// What is left runs through any client, and not only psql.
save('postgres.sql', dump.replace(/^(\\|--).*\n/gm, ''));
await server.stop();
