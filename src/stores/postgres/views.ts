import { viewQueries, type SqlDialect } from '../../book/state/views.js';
import type { PostgresClient } from '../../book/store.js';

const casts = { text: '', date: '::date', flag: '::boolean', json: '::jsonb', isSet: ' IS NOT NULL' };

const dialectFor = (schema: string): SqlDialect => ({
  // JSON may hold a null character, and jsonb may not.
  states: String.raw`(SELECT kind, alert_at, convert_from(esi_id, 'UTF8') AS esi_id,
    replace(body, E'\\u0000', E'\\u0020')::jsonb AS body FROM "${schema}".states)`,
  value(json, path, type) {
    const value = `(${json} #>> '{${path.join()}}')`;
    return type === 'time' ? `to_timestamp(${value}::numeric / 1000)` : value + casts[type];
  },
  eachException: 'jsonb_array_elements(s.body -> 2)',
  phaseOf: (id) => `s.body -> 3 ->> ${id}`,
  orElse: (json, text) => `coalesce(${json}, '${text}'::jsonb)`,
});

/** Gives the names that were taken. */
export async function createViews(client: PostgresClient, schema: string): Promise<string[]> {
  const taken: string[] = [];
  // Every table has a type of its name, and an index or a sequence has none.
  const named = `SELECT 1 FROM pg_catalog.pg_namespace n WHERE nspname = $1 AND (
    EXISTS (SELECT FROM pg_catalog.pg_class WHERE relnamespace = n.oid AND relname = $2) OR
    EXISTS (SELECT FROM pg_catalog.pg_type WHERE typnamespace = n.oid AND typname = $2))`;
  for (const [name, query] of Object.entries(viewQueries(dialectFor(schema)))) {
    if ((await client.query(named, [schema, name])).rows.length > 0) taken.push(name);
    else await client.query(`CREATE VIEW "${schema}".${name} AS ${query}`);
  }
  return taken;
}
