import { TxsetError } from '../../book/errors.js';
import { hashOfKey, type PostgresClient } from '../../book/store.js';
import { checkFormat, migrationsAfter } from '../stored-format.js';
import { viewLeftOut } from '../views.js';
import { needsUtf8 } from './errors.js';
import { migrations } from './migrations.js';
import { createViews } from './views.js';

/** The number of an advisory lock that belongs to one schema. */
export const advisoryLock = (schema: string, purpose: 'migration' | 'writers' | 'feed'): number =>
  hashOfKey(`txset ${schema} ${purpose}`);

async function versionOf(client: PostgresClient, schema: string): Promise<number | null> {
  // The catalog is queried directly because to_regclass can answer from a cache that predates our wait for the lock.
  const exists = `SELECT 1 FROM pg_catalog.pg_tables WHERE schemaname = $1 AND tablename = 'stored_format'`;
  if ((await client.query(exists, [schema])).rows.length === 0) return null;
  return latestVersion(client, schema);
}

async function latestVersion(client: PostgresClient, schema: string): Promise<number> {
  const { rows } = await client.query(`SELECT max(version) AS version FROM "${schema}".stored_format`);
  return Number((rows[0] as { version: unknown }).version);
}

const nameOf = (schema: string, server: string): string => `Schema ${schema} of ${server}`;

/** For each transaction, since a newer release may have upgraded the schema under us. */
export async function checkSchema(client: PostgresClient, schema: string, server: string): Promise<void> {
  checkFormat(await latestVersion(client, schema), migrations, nameOf(schema, server));
}

/** A warning, or none. SQL_ASCII keeps whatever bytes it is given. */
async function unfitEncoding(client: PostgresClient, server: string): Promise<string[]> {
  const { rows } = await client.query(
    "SELECT name FROM current_setting('server_encoding') name WHERE name NOT IN ('UTF8', 'SQL_ASCII')",
  );
  return (rows as { name: string }[]).map(
    ({ name }) =>
      `${server} has the encoding ${name}, which cannot hold all that a TDSP may write. ${needsUtf8}`,
  );
}

/** Brings the schema up to date, inside a transaction. Gives any warnings. */
export async function migrate(
  client: PostgresClient,
  schema: string,
  server: string,
  mayCreate: boolean,
): Promise<string[]> {
  const name = nameOf(schema, server);
  const found = await versionOf(client, schema);
  if (found === null && !mayCreate) {
    throw new TxsetError(
      'storeMissing',
      `${name} holds no book. Check the schema's name, or ingest something first.`,
    );
  }
  const unfit = await unfitEncoding(client, server);
  if (found === null && unfit[0]) throw new TxsetError('storeUnreadable', unfit[0]);
  if (migrationsAfter(found ?? 0, migrations, name).length === 0) return unfit;
  await client.query('SELECT pg_advisory_xact_lock($1)', [advisoryLock(schema, 'migration')]);
  const current = await versionOf(client, schema);
  if (current === migrations.length) return [];
  await client.query('SELECT pg_advisory_xact_lock($1)', [advisoryLock(schema, 'writers')]);
  if (current === null) {
    // A user who was handed a schema may have no right to create one, even "if not exists".
    const { rows } = await client.query('SELECT 1 FROM pg_catalog.pg_namespace WHERE nspname = $1', [schema]);
    if (rows.length === 0) await client.query(`CREATE SCHEMA "${schema}"`);
    await client.query(`CREATE TABLE "${schema}".stored_format (version integer PRIMARY KEY)`);
  }
  for (const { version, sql } of migrationsAfter(current ?? 0, migrations, name)) {
    await client.query(sql.replaceAll('$schema', `"${schema}"`));
    await client.query(`INSERT INTO "${schema}".stored_format VALUES ($1)`, [version]);
  }
  const taken = await createViews(client, schema);
  return [...unfit, ...taken.map((view) => viewLeftOut(name, view))];
}
