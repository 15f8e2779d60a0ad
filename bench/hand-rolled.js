// What a retailer might write instead of the book: node hand-rolled.js <database> <file>.
// It knows each order's status and keeps each set. It has no premises, exceptions, feed or check for duplicates.
import { createReadStream } from 'node:fs';
import Database from 'better-sqlite3';
import { X12parser } from 'x12-parser';
import { createActor, createMachine } from 'xstate';

const [path, file] = process.argv.slice(2);
const setsPerCommit = 500;
const endings = { 51: 'completed', 9: 'unexecutable', U: 'rejected', PT: 'permitRequired' };
const machine = createMachine({
  initial: 'pending',
  states: {
    pending: { on: endings },
    ...Object.fromEntries(Object.values(endings).map((name) => [name, {}])),
  },
});

const db = new Database(path);
db.pragma('journal_mode = WAL');
db.pragma('synchronous = FULL');
db.exec(`
  CREATE TABLE IF NOT EXISTS tracked (bgn02 TEXT PRIMARY KEY, premise TEXT, actor TEXT);
  CREATE INDEX IF NOT EXISTS tracked_by_premise ON tracked (premise);
  CREATE TABLE IF NOT EXISTS sets (bgn02 TEXT PRIMARY KEY, segments TEXT)`);
const actorOf = db.prepare('SELECT actor FROM tracked WHERE bgn02 = ?').pluck();
const track = db.prepare('REPLACE INTO tracked VALUES (?, ?, ?)');
const archive = db.prepare('INSERT INTO sets VALUES (?, ?)');

function apply(set) {
  const { 1: purpose, 2: own, 6: answered, 8: result } = set.find(({ name }) => name === 'BGN');
  const { 3: premise } = set.find((segment) => segment.name === 'REF' && segment[1] === 'Q5');
  const isResponse = purpose === '11';
  const snapshot = isResponse ? JSON.parse(actorOf.get(answered)) : undefined;
  const actor = createActor(machine, { snapshot }).start();
  if (isResponse) actor.send({ type: result });
  track.run(isResponse ? answered : own, premise, JSON.stringify(actor.getPersistedSnapshot()));
  archive.run(own, JSON.stringify(set));
}

let [open, applied] = [[], 0];
db.exec('BEGIN');
for await (const segment of createReadStream(file).pipe(new X12parser())) {
  if (segment.name === 'ST') open = [];
  open.push(segment);
  if (segment.name === 'SE') {
    apply(open);
    if (++applied % setsPerCommit === 0) db.exec('COMMIT; BEGIN');
  }
}
db.exec('COMMIT');
console.log(JSON.stringify({ applied }));
