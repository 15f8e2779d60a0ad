import { hashOfKey, migrationsAfter } from '../stored-format.js';
import type { PostgresClient } from './connections.js';
import { migrations } from './migrations.js';

/** The number of an advisory lock that belongs to one schema. */
export const advisoryLock = (schema: string, purpose: 'migration' | 'writers' | 'feed'): number =>
  hashOfKey(`txset ${schema} ${purpose}`);

async function versionOf(client: PostgresClient, schema: string): Promise<number | null> {
  // The catalog is queried directly because to_regclass can answer from a cache that predates our wait for the lock.
  const exists = `SELECT 1 FROM pg_catalog.pg_tables WHERE schemaname = $1 AND tablename = 'stored_format'`;
  if ((await client.query(exists, [schema])).rows.length === 0) return null;
  const { rows } = await client.query(`SELECT max(version) AS version FROM "${schema}".stored_format`);
  return Number((rows[0] as { version: unknown }).version);
}

/** Brings the schema up to date, inside a transaction. */
export async function migrate(client: PostgresClient, schema: string, server: string): Promise<void> {
  const name = `Schema ${schema} of ${server}`;
  if (migrationsAfter((await versionOf(client, schema)) ?? 0, migrations, name).length === 0) return;
  await client.query('SELECT pg_advisory_xact_lock($1)', [advisoryLock(schema, 'migration')]);
  const current = await versionOf(client, schema);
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
}
