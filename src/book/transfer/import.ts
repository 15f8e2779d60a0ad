import { isEdiSource, type EdiSource } from '../../edi/x12/source.js';
import { rulesFrom, rulesVersion, type Rules } from '../../rules/settings.js';
import { TxsetError } from '../errors.js';
import { giveWay } from '../give-way.js';
import { entriesOf, isEntryRow, linksOfEntries, withNotesAndSources } from '../journal/rows.js';
import { randomReference } from '../references.js';
import type { Session } from '../session.js';
import { recordOfOldRow } from '../state/old-rows.js';
import { saveStanding, standingKey, storedStanding } from '../state/standing.js';
import { keyOfRecord, shelves } from '../state/record-rows.js';
import { writeRecords } from '../state/save-records.js';
import { noteMaintenance } from '../state/upkeep.js';
import type { Link, StoreWriter } from '../store.js';
import { markAsCopy } from '../feed-marks.js';
import { pathOf } from '../streams.js';
import { everyTable, type RecordRow } from '../tables.js';
import type { ExportLine, TransferReport } from './format.js';
import { ExportReader } from './read-export.js';

const linesPerTransaction = 1000;

/** Marks the store as this import's, so that no one reads half a book. One that was cut off is taken over. */
async function claim(writer: StoreWriter, importing: string): Promise<void> {
  const isTakenOver = (await storedStanding(writer))?.importing !== undefined;
  const rows = (await writer.journalPage(0, 1)).length + (await writer.outboxPage(0, 1)).length;
  if (!isTakenOver && rows + (await writer.lastCursor()) > 0) {
    throw new TxsetError(
      'invalidArgument',
      'This store already holds a book. Import into a new file or schema.',
    );
  }
  await saveStanding(writer, { version: rulesVersion, settings: '{}', importing });
}

const linesOfKind = <Is extends ExportLine['is']>(
  lines: readonly ExportLine[],
  is: Is,
): Extract<ExportLine, { is: Is }>[] =>
  lines.filter((line): line is Extract<ExportLine, { is: Is }> => line.is === is);

/** Runs work that reads what the file holds, and blames the file if it fails. */
type Readable = <T>(work: () => T) => T;

function linksOfRow({ table, row }: Extract<ExportLine, { is: 'row' }>): Link[] {
  const record = shelves.find((shelf) => shelf.table.name === table)?.recordOf(row as unknown as RecordRow);
  const key = record && keyOfRecord(record);
  return record && key !== undefined ? [[key, record.id]] : [];
}

async function store(
  writer: StoreWriter,
  lines: readonly ExportLine[],
  rules: Rules,
  readable: Readable,
): Promise<void> {
  const [journal, outbox, rows] = [
    linesOfKind(lines, 'entry'),
    linesOfKind(lines, 'outbox'),
    linesOfKind(lines, 'row'),
  ];
  const records = readable(() => linesOfKind(lines, 'state').map((line) => recordOfOldRow(line, rules)));
  const ids = [...journal, ...outbox, ...records, ...rows.map(({ row }) => row)].map(({ id }) => id);
  await writer.skipIds(Math.max(0, ...ids.filter((id) => typeof id === 'number')));
  for (const table of everyTable) {
    await writer.insert(
      table,
      rows.filter((line) => line.table === table.name).map(({ row }) => row),
    );
  }
  await writer.addLinks(readable(() => rows.flatMap(linksOfRow)));
  await writeRecords(
    writer,
    records.map((after) => ({ before: undefined, after })),
  );
  await writer.appendJournal(journal);
  // A note can file its entry under another key.
  const noted = await writer.journalWith('id', [...new Set(journal.flatMap(({ amends }) => amends ?? []))]);
  const entryRows = new Map([...journal.filter(isEntryRow), ...noted].map((row) => [row.id, row]));
  const parts = await withNotesAndSources(writer, [...entryRows.values()]);
  await writer.addLinks(readable(() => linksOfEntries(entriesOf(parts, rules.market.layout))));
  await writer.putOutbox(outbox);
  await writer.putFeed(linesOfKind(lines, 'change'));
  for (const { key, value } of linesOfKind(lines, 'value')) await writer.setValue(key, value);
}

const keyOfRow = ({ table, row }: Extract<ExportLine, { is: 'row' }>): unknown =>
  everyTable.find(({ name }) => name === table)?.key.map((column) => row[column]);

/** Ids and cursors must rise, or the store would refuse them in its own words before the end showed why. */
function orderChecker(reader: ExportReader): (lines: readonly ExportLine[]) => void {
  const last = new Map<string, number>();
  let lastKey: string | null = null;
  return (lines) => {
    for (const line of lines) {
      const key = line.is === 'row' ? JSON.stringify([line.table, keyOfRow(line)]) : null;
      if (key !== null && key === lastKey) throw reader.fault('a line up to this one is repeated.');
      lastKey = key;
      const number = 'id' in line ? line.id : 'cursor' in line ? line.cursor : null;
      if (number === null) continue;
      if (number <= (last.get(line.is) ?? 0)) {
        throw reader.fault(`a line up to this one is repeated or out of place.`);
      }
      last.set(line.is, number);
    }
  };
}

export async function importBook(
  session: Session,
  source: EdiSource,
  file?: string,
): Promise<TransferReport> {
  if (!isEdiSource(source)) {
    throw new TxsetError('invalidArgument', 'An export must be given as a string, as bytes, or as a stream.');
  }
  const reader = new ExportReader(source, file ?? pathOf(source) ?? 'The export');
  const [{ driver }, importing] = [session, randomReference()];
  const step = async <T>(work: (writer: StoreWriter) => Promise<T>): Promise<T> => {
    await giveWay();
    return driver.write(
      async (writer) => {
        await writer.lock([standingKey]);
        if ((await storedStanding(writer))?.importing === importing) return work(writer);
        throw new TxsetError('storeLocked', 'Another import has taken this store over. Let that one finish.');
      },
      { isBulk: true },
    );
  };
  const erase = async (): Promise<void> => {
    while (await step((writer) => writer.eraseSome(standingKey)));
  };
  const readable: Readable = (work) => {
    try {
      return work();
    } catch {
      throw reader.fault('a line up to this one is damaged. Export the book again.');
    }
  };

  try {
    const standing = await reader.header();
    const rules = readable(() => rulesFrom(standing?.settings ?? '{}'));
    await driver.write((writer) => claim(writer, importing), { exclusive: true });
    try {
      await erase();
      const checkOrder = orderChecker(reader);
      for await (const lines of reader.portions(linesPerTransaction)) {
        checkOrder(lines);
        await step((writer) => store(writer, lines, rules, readable));
      }
      await driver.settle?.();
      await driver.analyse?.();
    } catch (error) {
      // If the store fails here too, it stays marked, and the next import clears it.
      await erase()
        .then(() => step((writer) => saveStanding(writer, null)))
        .catch(() => {});
      throw error;
    }
    await step(async (writer) => {
      await markAsCopy(writer);
      await noteMaintenance(writer, 'import', session.now(), session.author);
      await saveStanding(writer, standing);
    });
    return reader.manifest.report;
  } finally {
    await reader.close();
  }
}
