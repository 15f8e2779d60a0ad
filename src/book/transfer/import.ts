import { isEdiSource, type EdiSource } from '../../edi/x12/source.js';
import { rulesFrom, rulesVersion, type Rules } from '../../rules/settings.js';
import { TxsetError } from '../errors.js';
import { giveWay } from '../give-way.js';
import { linksOfRows } from '../journal/rows.js';
import { randomReference } from '../references.js';
import type { Session } from '../session.js';
import { recordOfRow, rowOfRecord } from '../state/records.js';
import { saveStanding, standingKey, storedStanding } from '../state/standing.js';
import { TallySheet } from '../state/state-batch.js';
import { noteMaintenance } from '../state/upkeep.js';
import type { StoreWriter } from '../store.js';
import { pathOf } from '../streams.js';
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

/** Decodes the lines before any lock is held, and gives the work of storing them. */
function prepare(lines: readonly ExportLine[], { market }: Rules): (writer: StoreWriter) => Promise<void> {
  const [entries, outbox] = [linesOfKind(lines, 'entry'), linesOfKind(lines, 'outbox')];
  const records = linesOfKind(lines, 'state').map(recordOfRow);
  const links = linksOfRows(entries, market.layout);
  const states = records.map(rowOfRecord);
  const sheet = new TallySheet();
  for (const record of records) sheet.add(record, 1);
  const tallies = sheet.take();
  return async (writer) => {
    await writer.skipIds(Math.max(0, ...[...entries, ...outbox, ...records].map(({ id }) => id)));
    await writer.appendJournal(entries);
    await writer.addLinks(links);
    await writer.putStates(states);
    await writer.addToTallies(tallies);
    await writer.putOutbox(outbox);
    await writer.putFeed(linesOfKind(lines, 'change'));
    for (const { key, value } of linesOfKind(lines, 'value')) await writer.setValue(key, value);
  };
}

/** Ids and cursors must rise, or the store would refuse them in its own words before the end showed why. */
function orderChecker(reader: ExportReader): (lines: readonly ExportLine[]) => void {
  const last = new Map<string, number>();
  return (lines) => {
    for (const line of lines) {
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
  const readable = <T>(work: () => T): T => {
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
        await step(readable(() => prepare(lines, rules)));
      }
      await driver.settle?.();
    } catch (error) {
      // If the store fails here too, it stays marked, and the next import clears it.
      await erase()
        .then(() => step((writer) => saveStanding(writer, null)))
        .catch(() => {});
      throw error;
    }
    await step(async (writer) => {
      await noteMaintenance(writer, 'import', session.now(), session.author);
      await saveStanding(writer, standing);
    });
    return reader.manifest.report;
  } finally {
    await reader.close();
  }
}
