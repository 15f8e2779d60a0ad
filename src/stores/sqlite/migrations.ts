/** Marks a SQLite file as ours: "TX65". */
export const applicationId = 0x54583635;

/** Each brings the stored format to its position in the list. A released one is never edited. */
export const migrations: readonly string[] = [
  `
  CREATE TABLE journal (id INTEGER PRIMARY KEY, type TEXT NOT NULL, text TEXT NOT NULL, meta TEXT NOT NULL);
  -- A link is one number: 32 bits of its key's hash, and then 32 of its journal id. SQLite has no quicker index.
  CREATE TABLE links (link INTEGER PRIMARY KEY);
  CREATE TABLE states (
    id INTEGER PRIMARY KEY, kind TEXT NOT NULL, lookup INTEGER, status TEXT, purpose TEXT,
    alert_at INTEGER, tick_at INTEGER, body TEXT NOT NULL
  );
  CREATE INDEX states_by_lookup ON states (lookup) WHERE lookup IS NOT NULL;
  CREATE INDEX states_by_alert ON states (alert_at, tick_at) WHERE alert_at IS NOT NULL;
  CREATE TABLE tallies (day TEXT NOT NULL, status TEXT NOT NULL, count INTEGER NOT NULL, PRIMARY KEY (day, status)) WITHOUT ROWID;
  CREATE TABLE feed (cursor INTEGER PRIMARY KEY, body TEXT NOT NULL);
  CREATE TABLE outbox (id INTEGER PRIMARY KEY, stage TEXT NOT NULL, body TEXT NOT NULL);
  CREATE INDEX outbox_waiting ON outbox (stage, id) WHERE stage <> 'done';
  CREATE TABLE named_values (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
  CREATE TABLE last_id (id INTEGER NOT NULL);
  INSERT INTO last_id VALUES (0);
  `,
  `CREATE INDEX states_of_premises ON states (id) WHERE kind = 'premise';`,
];
