import { randomUUID } from 'node:crypto';
import { existsSync, type Stats } from 'node:fs';
import { copyFile, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { basename, join, relative } from 'node:path';
import { withFile } from '../../files/errors.js';
import { makeFolder, writeDurably } from '../../files/files.js';
import { centralDate } from '../../market/central-time.js';
import { day } from '../../market/dates.js';
import { codeOf } from '../../stores/errors.js';

export const shelfNames = { ingested: 'archive', setAside: 'set-aside' } as const;
export type Shelf = keyof typeof shelfNames;

/** A copy on another volume cannot hear from its upload, so the file itself waits here while it is watched. */
const waitingRoom = '.copied';
const reasonEnding = '.reason.txt';
/** An upload that had paused between two interchanges goes on into the file that was moved. */
const watchedMs = day;
/** They take turns, so that watching many costs no more than watching these. */
const looksInAPass = 50;

export const versionOf = ({ size, mtimeMs }: Stats): string => `${size} ${mtimeMs}`;

/** Null if it has gone, as it does when another worker takes it. */
export const statOf = (path: string): Promise<Stats | null> => stat(path).catch(() => null);

export const freeName = (path: string): string =>
  existsSync(path) ? `${path}.${randomUUID().slice(0, 8)}` : path;

const filesOn = async (folder: string): Promise<string[]> =>
  (await readdir(folder).catch(() => [])).filter(
    (name) => !name.startsWith('.') && !name.endsWith(reasonEnding),
  );

/** Whether a file has changed since it was read, which is known only of one that this process moved. */
type Watch = (stats: Stats) => boolean;

/** Where an inbox's files go once they are read. One that is written to after all comes back. */
export class Shelves {
  private readonly watched = new Map<string, Watch>();
  private hasLookedBack = false;

  constructor(private readonly inbox: string) {}

  async countSetAside(): Promise<number> {
    return (await filesOn(join(this.inbox, shelfNames.setAside))).length;
  }

  /** Moves a file, under a name that no other has, and gives where it went. @param version - As it was read. */
  async put(path: string, version: string, shelf: Shelf, reasons: readonly string[]): Promise<string> {
    const folder = join(this.inbox, shelfNames[shelf], shelf === 'ingested' ? centralDate(Date.now()) : '');
    await makeFolder(folder);
    const to = freeName(join(folder, basename(path)));
    await stat(path);
    // The reason comes first, so that a kill cannot leave a file without it.
    if (reasons.length > 0) await writeDurably(to + reasonEnding, `${reasons.join('\n')}\n`);
    this.watched.set(
      await withFile(path, () => this.move(path, to)),
      (stats) => versionOf(stats) !== version,
    );
    return relative(this.inbox, to);
  }

  async bringBackChanged(): Promise<void> {
    if (!this.hasLookedBack) await this.watchEarlierFiles();
    for (let looks = Math.min(looksInAPass, this.watched.size); looks > 0; looks--) {
      const [[path, hasChanged] = ['', () => false]] = this.watched;
      const stats = await statOf(path);
      this.watched.delete(path);
      if (!stats) continue;
      this.watched.set(path, hasChanged);
      if (hasChanged(stats)) {
        await withFile(path, () => rename(path, freeName(join(this.inbox, basename(path)))));
      } else if (Date.now() - stats.ctimeMs > watchedMs) {
        this.watched.delete(path);
        if (path === join(this.inbox, waitingRoom, basename(path))) await rm(path, { force: true });
      }
    }
  }

  /** Gives the path that its upload would go on into. */
  private async move(path: string, to: string): Promise<string> {
    try {
      await rename(path, to);
      return to;
    } catch (error) {
      if (codeOf(error) !== 'EXDEV') throw error;
    }
    await copyFile(path, to);
    const copy = await open(to, 'r');
    await copy.sync().finally(() => copy.close());
    await makeFolder(join(this.inbox, waitingRoom));
    const kept = freeName(join(this.inbox, waitingRoom, basename(path)));
    await rename(path, kept);
    return kept;
  }

  /** A move sets a file's ctime and its folder's mtime. A later write sets the file's ctime and mtime together. */
  private async watchEarlierFiles(): Promise<void> {
    const archive = join(this.inbox, shelfNames.ingested);
    const lastDays = (await filesOn(archive))
      .filter((name) => /^\d{4}-\d\d-\d\d$/.test(name))
      .sort()
      .slice(-2);
    const { dev } = await stat(this.inbox);
    const others = [shelfNames.setAside, waitingRoom].map((name) => join(this.inbox, name));
    for (const folder of [...lastDays.map((date) => join(archive, date)), ...others]) {
      const shelf = await statOf(folder);
      if (shelf?.dev !== dev) continue;
      const hasChanged: Watch = ({ ctimeMs, mtimeMs }) =>
        ctimeMs === mtimeMs || ctimeMs > shelf.mtimeMs + 1000;
      for (const name of await filesOn(folder)) this.watched.set(join(folder, name), hasChanged);
    }
    this.hasLookedBack = true;
  }
}
