import type { Database } from 'better-sqlite3';
import { viewQueries, type SqlDialect } from '../../book/state/views.js';

const dialect: SqlDialect = {
  states: 'states',
  value(json, path, type) {
    const value = `json_extract(${json}, '$${path.map((at) => `[${at}]`).join('')}')`;
    if (type === 'isSet') return `${value} IS NOT NULL`;
    return type === 'time' ? `strftime('%Y-%m-%dT%H:%M:%SZ', ${value} / 1000, 'unixepoch')` : value;
  },
  eachException: "json_each(s.body, '$[2]')",
  phaseOf: (id) => `json_extract(s.body, '$[3]."' || ${id} || '"')`,
  orElse: (json, text) => `coalesce(${json}, '${text}')`,
};

/** Gives the names that were taken. */
export function createViews(db: Database): string[] {
  return Object.entries(viewQueries(dialect)).flatMap(([name, query]) => {
    if (db.prepare('SELECT 1 FROM sqlite_schema WHERE lower(name) = ?').get(name)) return name;
    db.exec(`CREATE VIEW ${name} AS ${query}`);
    return [];
  });
}
