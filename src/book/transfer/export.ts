import { giveWay } from '../give-way.js';
import type { Session } from '../session.js';
import { inPages, selectInPages } from '../state/records.js';
import { standingKey, usableStanding, waitForUpgrade } from '../state/standing.js';
import type { StoreReader } from '../store.js';
import { blankRowOf } from '../table.js';
import { everyTable } from '../tables.js';
import { exportFormat, Manifest, type ExportLine, type TransferReport } from './format.js';

const pageSize = 1000;

async function* pagesOf(reader: StoreReader): AsyncGenerator<ExportLine[]> {
  // The journal comes after them, since an entry cannot be read without its source.
  for (const table of everyTable) {
    for await (const rows of selectInPages(reader, table)) {
      yield rows.map((row) => ({ is: 'row', table: table.name, row: { ...blankRowOf(table), ...row } }));
    }
  }
  for await (const rows of inPages((after, limit) => reader.journalPage(after, limit))) {
    yield rows.map((row) => ({ is: 'entry', ...row }));
  }
  for await (const rows of inPages((after, limit) => reader.outboxPage(after, limit))) {
    yield rows.map((row) => ({ is: 'outbox', ...row }));
  }
  const changes = async (after: number, limit: number): Promise<{ id: number; body: string }[]> =>
    (await reader.feedAfter(after, limit)).map(({ cursor, body }) => ({ id: cursor, body }));
  for await (const rows of inPages(changes)) {
    yield rows.map(({ id, body }) => ({ is: 'change', cursor: id, body }));
  }
  for await (const values of valuePages(reader)) {
    yield values.filter(([key]) => key !== standingKey).map(([key, value]) => ({ is: 'value', key, value }));
  }
}

export async function* valuePages(reader: StoreReader): AsyncGenerator<[key: string, value: string][]> {
  for (let page = await reader.valuePage('', pageSize); page.length > 0;) {
    yield page;
    await giveWay();
    page = await reader.valuePage(page.at(-1)?.[0] ?? '', pageSize);
  }
}

export function exportBook(session: Session, write: (text: string) => unknown): Promise<TransferReport> {
  return session.scan(async (journal) => {
    waitForUpgrade(journal, 'finished');
    const { reader } = journal;
    const manifest = new Manifest();
    const header = JSON.stringify({ txsetExport: exportFormat, standing: await usableStanding(reader) });
    manifest.see(header);
    await write(`${header}\n`);
    for await (const lines of pagesOf(reader)) {
      let page = '';
      for (const line of lines) {
        const text = JSON.stringify(line);
        manifest.see(text, line);
        page += `${text}\n`;
      }
      if (page) await write(page);
    }
    await write(`${JSON.stringify({ is: 'end', check: manifest.check } satisfies ExportLine)}\n`);
    return manifest.report;
  });
}
