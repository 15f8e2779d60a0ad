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
  `
  ALTER TABLE journal ADD COLUMN source INTEGER;
  ALTER TABLE journal ADD COLUMN control TEXT;
  ALTER TABLE journal ADD COLUMN amends INTEGER;
  CREATE INDEX journal_notes ON journal (amends) WHERE amends IS NOT NULL;
  CREATE TABLE book_sources (id INTEGER PRIMARY KEY, headers TEXT NOT NULL, meta TEXT NOT NULL);

  -- An upgrade empties states into these, a little at a time.
  CREATE TABLE book_orders (
    id INTEGER PRIMARY KEY, rank TEXT, has_exceptions INTEGER NOT NULL,
    reference TEXT NOT NULL, esi_id TEXT NOT NULL,
    status TEXT NOT NULL, purpose TEXT NOT NULL, retailer TEXT NOT NULL, tdsp TEXT NOT NULL, state TEXT NOT NULL,
    date TEXT NOT NULL, requested_date TEXT, time INTEGER, sent INTEGER NOT NULL, cites TEXT, priority TEXT,
    friday_authorized INTEGER, special_needs INTEGER, prepaid INTEGER NOT NULL, at_pole INTEGER NOT NULL,
    answered_on TEXT, answered_at INTEGER, reported_at INTEGER,
    completed_date TEXT, completed_time TEXT, completed_at INTEGER, service_order_number TEXT, reasons TEXT,
    confirmed TEXT, queued_at INTEGER, in_outbox INTEGER NOT NULL, may_have_left INTEGER NOT NULL, left_late_at INTEGER,
    undoes TEXT, place TEXT, account TEXT, muted TEXT,
    response_missing_at INTEGER, response_missing_hash INTEGER,
    disconnect_overdue_at INTEGER, disconnect_overdue_hash INTEGER
  );
  CREATE INDEX book_orders_in_order ON book_orders (rank);
  CREATE INDEX book_orders_by_status ON book_orders (status, rank)
    -- Most orders end as completed, and the index above finds those soon enough. SQLite would not see through "<>".
    WHERE status = 'pending' OR status = 'acknowledged' OR status = 'confirmed' OR status = 'rejected'
      OR status = 'unexecutable' OR status = 'permitRequired' OR status = 'cancelled';
  CREATE INDEX book_orders_unanswered ON book_orders (response_missing_at, reference, response_missing_hash)
    WHERE response_missing_at IS NOT NULL;
  CREATE INDEX book_orders_unworked ON book_orders (disconnect_overdue_at, reference, disconnect_overdue_hash)
    WHERE disconnect_overdue_at IS NOT NULL;

  CREATE TABLE book_premises (
    id INTEGER PRIMARY KEY, rank TEXT, has_exceptions INTEGER NOT NULL, esi_id TEXT NOT NULL,
    power TEXT NOT NULL, switch_hold INTEGER, since INTEGER, owed_since INTEGER, is_booked INTEGER NOT NULL,
    power_due_at INTEGER, account TEXT, remedies TEXT, care TEXT
  );
  CREATE INDEX book_premises_in_order ON book_premises (rank);
  CREATE INDEX book_premises_held ON book_premises (rank) WHERE switch_hold = 1;
  CREATE INDEX book_premises_with_care ON book_premises (care, rank) WHERE care IS NOT NULL;

  CREATE TABLE book_records (
    id INTEGER PRIMARY KEY, rank TEXT, has_exceptions INTEGER NOT NULL,
    kind TEXT NOT NULL, status TEXT, purpose TEXT, data TEXT NOT NULL
  );
  CREATE INDEX book_records_in_order ON book_records (kind, rank);

  CREATE TABLE book_exceptions (
    record_id INTEGER NOT NULL, position INTEGER NOT NULL, severity TEXT, rank TEXT,
    shown_from INTEGER, shown_until INTEGER, waits_until_due INTEGER NOT NULL, is_told INTEGER NOT NULL,
    id TEXT NOT NULL, kind TEXT NOT NULL, esi_id TEXT, reference TEXT, account TEXT,
    since INTEGER, due_at INTEGER, message TEXT NOT NULL, remarks TEXT,
    raised_at INTEGER NOT NULL, critical_at INTEGER, calm_at INTEGER, ends_at INTEGER,
    is_first INTEGER NOT NULL, told TEXT, tick_at INTEGER, causes TEXT, in_hand TEXT, in_hand_until INTEGER, care TEXT,
    PRIMARY KEY (record_id, position)
  ) WITHOUT ROWID;
  CREATE INDEX book_exceptions_in_order ON book_exceptions (waits_until_due, rank, kind, shown_from, shown_until);
  CREATE INDEX book_exceptions_by_id ON book_exceptions (id);
  CREATE INDEX book_exceptions_by_premise ON book_exceptions (esi_id);
  CREATE INDEX book_exceptions_by_tick ON book_exceptions (tick_at) WHERE tick_at IS NOT NULL;
  CREATE INDEX book_exceptions_in_hand ON book_exceptions (in_hand_until) WHERE in_hand_until IS NOT NULL;
  CREATE INDEX book_exceptions_with_care ON book_exceptions (care) WHERE care IS NOT NULL;

  CREATE TABLE book_deadlines (
    result TEXT NOT NULL, kind TEXT NOT NULL, due_at INTEGER NOT NULL, esi_id TEXT NOT NULL, position INTEGER NOT NULL,
    record_id INTEGER NOT NULL, tdsp TEXT, is_ours INTEGER NOT NULL, is_assumed INTEGER NOT NULL, minutes INTEGER,
    since INTEGER NOT NULL, ended_at INTEGER, reference TEXT,
    PRIMARY KEY (result, kind, due_at, esi_id, position)
  ) WITHOUT ROWID;
  CREATE UNIQUE INDEX book_deadlines_by_premise ON book_deadlines (record_id, position);

  CREATE TABLE book_counts (
    span TEXT NOT NULL, at INTEGER NOT NULL, name TEXT NOT NULL, count INTEGER NOT NULL, PRIMARY KEY (span, at, name)
  ) WITHOUT ROWID;
  CREATE TABLE book_backlog (
    id INTEGER PRIMARY KEY, cause_id INTEGER NOT NULL, entry_ids TEXT NOT NULL, backfill INTEGER NOT NULL, since INTEGER NOT NULL
  );
  `,
];
