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
  `
  ALTER TABLE journal ADD COLUMN learnt_at INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE states ADD COLUMN esi_id TEXT;
  ALTER TABLE states ADD COLUMN rank TEXT;
  CREATE INDEX states_in_order ON states (kind, rank) WHERE rank IS NOT NULL;
  CREATE TABLE link_runs (id INTEGER PRIMARY KEY AUTOINCREMENT, links BLOB NOT NULL);
  -- A process of format 1 checks the format only as it starts, but reads its rules here before each call.
  ALTER TABLE named_values RENAME TO book_values;
  CREATE VIEW named_values AS SELECT 'rules' AS key, '{"version":2}' AS value;
  `,
];
