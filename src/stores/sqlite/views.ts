import type { Database } from 'better-sqlite3';
import { viewQueries, type ViewDialect } from '../views.js';

const asItIs = (sql: string): string => sql;

const dialect: ViewDialect = {
  table: asItIs,
  as: {
    text: asItIs,
    key: asItIs,
    date: asItIs,
    json: asItIs,
    flag: asItIs,
    number: asItIs,
    time: (sql) => `strftime('%Y-%m-%dT%H:%M:%SZ', ${sql} / 1000, 'unixepoch')`,
  },
};

/** Format 2's views all read its one table under this alias. */
const isOurs = (sql: string): boolean => /^CREATE VIEW .* FROM states s\b/s.test(sql);

/** Makes the views, in the place of an older format's. Gives the names that a user has taken. */
export function createViews(db: Database): string[] {
  return viewQueries(dialect).flatMap(([name, query]) => {
    const existing = db.prepare('SELECT sql FROM sqlite_schema WHERE lower(name) = ?').pluck().get(name);
    if (typeof existing === 'string' && !isOurs(existing)) return name;
    db.exec(`DROP VIEW IF EXISTS ${name}; CREATE VIEW ${name} AS ${query}`);
    return [];
  });
}
