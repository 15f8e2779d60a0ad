import type { PostgresClient } from '../../book/store.js';
import { viewQueries, type ViewDialect } from '../views.js';

const dialectFor = (schema: string): ViewDialect => ({
  table: (name) => `"${schema}".${name}`,
  as: {
    // A view that is replaced must keep the collation of each column.
    text: (sql) => `${sql} COLLATE "default"`,
    key: (sql) => `${sql} COLLATE "C"`,
    date: (sql) => `${sql}::date`,
    // JSON may hold a null character, and jsonb may not.
    json: (sql) => String.raw`replace(${sql}, E'\\u0000', E'\\u0020')::jsonb`,
    flag: (sql) => sql,
    number: (sql) => sql,
    time: (sql) => `to_timestamp(${sql}::numeric / 1000)`,
  },
});

/**
 * Makes the views, and gives the names that a user has taken. One of format 2's is replaced where it stands, so
 * its grants and whatever was built on it stay.
 */
export async function createViews(client: PostgresClient, schema: string): Promise<string[]> {
  const taken: string[] = [];
  // Every table has a type of its name, and an index or a sequence has none.
  const named = `SELECT 1 FROM pg_catalog.pg_namespace n WHERE nspname = $1 AND (
    EXISTS (SELECT FROM pg_catalog.pg_class WHERE relnamespace = n.oid AND relname = $2) OR
    EXISTS (SELECT FROM pg_catalog.pg_type WHERE typnamespace = n.oid AND typname = $2))
    AND NOT EXISTS (SELECT FROM pg_catalog.pg_views WHERE schemaname = $1 AND viewname = $2 AND definition LIKE '%states.alert_at%')`;
  for (const [name, query] of viewQueries(dialectFor(schema))) {
    if ((await client.query(named, [schema, name])).rows.length > 0) taken.push(name);
    else await client.query(`CREATE OR REPLACE VIEW "${schema}".${name} AS ${query}`);
  }
  return taken;
}
