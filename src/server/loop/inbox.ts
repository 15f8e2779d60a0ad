import { randomUUID } from 'node:crypto';
import { existsSync, type Stats } from 'node:fs';
import { readdir, rename, stat } from 'node:fs/promises';
import { basename, join, relative } from 'node:path';
import { TxsetError } from '../../book/errors.js';
import type { IngestReport } from '../../book/ingest/types.js';
import type { OrderBook } from '../../book/order-book.js';
import { formatProblem, isError } from '../../edi/x12/problem.js';
import { CannotRun, withFile } from '../../files/errors.js';
import { inputFile, makeFolder, writeDurably } from '../../files/files.js';
import { centralDate } from '../../market/central-time.js';
import { codeOf } from '../../stores/errors.js';
import type { Log } from '../service.js';
import { describeFault } from './repeat.js';
import { seemsCutShort } from './wholeness.js';

const shelves = { ingested: 'archive', setAside: 'set-aside' } as const;
/** The names that gateways and their tools give to a file while they write it. */
const temporary = /^\.|\.(part|partial|filepart|tmp|temp|crdownload)$/i;
const stillMs = 1500;
const retryMs = 30_000;
/** An upload that had paused between two interchanges goes on into the file that was archived. */
const watchedMs = 900_000;

export interface InboxOptions {
  log: Log;
  by?: string;
  acknowledge?: boolean;
  uploadWait?: number;
}

/** A file as it was last seen. */
interface Sighting {
  version: string;
  since: number;
  isCutShort?: boolean;
  /** After a fault, it is left alone until then. */
  retryAt?: number;
}

const versionOf = ({ size, mtimeMs }: Stats): string => `${size} ${mtimeMs}`;
const isMissing = (error: unknown): boolean =>
  [error, (error as Error).cause].some((one) => codeOf(one) === 'ENOENT');

/** Null if it has gone, as it does when another worker takes it. */
const statOf = (path: string): Promise<Stats | null> => stat(path).catch(() => null);

/** Ingests the files that a gateway leaves in a folder, and moves each out of the way. It deletes none. */
export class Inbox {
  private sightings = new Map<string, Sighting>();
  private readonly shelved = new Map<string, { from: string; size: number; at: number }>();
  private readonly passedOver = new Set<string>();

  constructor(
    private readonly book: OrderBook,
    private readonly folder: string,
    private readonly options: InboxOptions,
  ) {}

  /** One pass. A fault of the store ends it, and a fault of one file stops no other. */
  async take(signal: AbortSignal): Promise<void> {
    await this.bringBackGrown();
    const [before, now] = [this.sightings, performance.now()];
    const files = (await this.filesIn(this.folder)).sort(([, a], [, b]) => a.mtimeMs - b.mtimeMs);
    this.sightings = new Map(
      files.map(([path, stats]) => {
        const [earlier, version] = [before.get(path), versionOf(stats)];
        return [path, earlier?.version === version ? earlier : { version, since: now }];
      }),
    );
    let fault: unknown;
    for (const [path, sighting] of this.sightings) {
      if (signal.aborted) break;
      if (now - sighting.since < stillMs || now < (sighting.retryAt ?? 0)) continue;
      try {
        await this.takeFile(path, sighting);
      } catch (error) {
        if (error instanceof TxsetError) throw error;
        if (isMissing(error) && !existsSync(path)) continue;
        sighting.retryAt = now + retryMs;
        fault ??= error;
      }
    }
    if (fault) throw fault as Error;
  }

  private async filesIn(folder: string): Promise<[string, Stats][]> {
    const files: [string, Stats][] = [];
    const reading = withFile(folder, () => readdir(folder, { withFileTypes: true }));
    for (const entry of await (folder === this.folder
      ? reading
      : reading.catch((error: unknown) => this.passOver(error)))) {
      const path = join(folder, entry.name);
      if (
        temporary.test(entry.name) ||
        Object.values(shelves).some((shelf) => path === join(this.folder, shelf))
      ) {
        continue;
      }
      const stats = await statOf(path);
      if (entry.isDirectory()) files.push(...(await this.filesIn(path)));
      else if (stats?.isFile()) files.push([path, stats]);
      // A link to a folder is not followed, since it could lead to the outbox.
      else if (!entry.isFile()) {
        this.passOver(
          new CannotRun(
            `${path} is neither a file nor a real folder, so it is not read. Have your gateway leave its files in the inbox itself.`,
          ),
        );
      }
    }
    return files;
  }

  private passOver(error: unknown): never[] {
    const fault = describeFault(error);
    if (!isMissing(error) && !this.passedOver.has(fault.message)) {
      this.options.log('error', 'failed', { job: 'receiving', ...fault });
    }
    this.passedOver.add(fault.message);
    return [];
  }

  private async takeFile(path: string, sighting: Sighting): Promise<void> {
    const { acknowledge, by = 'loop', uploadWait = 600, log } = this.options;
    const file = { ...inputFile(path), name: relative(this.folder, path) };
    const isAsSeen = async (): Promise<boolean> => {
      const stats = await statOf(path);
      return stats !== null && versionOf(stats) === sighting.version;
    };
    let report: IngestReport;
    try {
      sighting.isCutShort ??= await seemsCutShort(file);
      if (sighting.isCutShort && performance.now() - sighting.since < uploadWait * 1000) return;
      if (!(await isAsSeen())) return;
      report = await this.book.ingest([file], { acknowledge, by });
    } catch (error) {
      if (error instanceof TxsetError || isMissing(error)) throw error;
      const { code, message } = describeFault(error);
      log('error', 'setAside', {
        file: file.name,
        to: await this.shelve(path, 'setAside', [message]),
        codes: [code],
      });
      return;
    }
    // One that has grown meanwhile is read again, and repeats do no harm.
    if (!(await isAsSeen())) return;

    const { problems, ...counts } = report;
    const wasRead = counts.applied + counts.duplicate + counts.parked + counts.skipped > 0;
    const hasErrors = problems.some(isError);
    const outcome = sighting.isCutShort || (hasErrors && !wasRead) ? 'setAside' : 'ingested';
    const reasons = problems.map((problem) => `${problem.severity}: ${formatProblem(problem)}`);
    if (sighting.isCutShort) {
      reasons.unshift(
        `The file is not whole, and did not grow for ${uploadWait} seconds. What could be read of it was ingested.`,
      );
    }
    const to = await this.shelve(path, outcome, outcome === 'setAside' || hasErrors ? reasons : []);
    // A problem's message may quote the file, so the log has only its code.
    const codes = [...new Set(problems.map(({ code }) => code))];
    log(outcome === 'setAside' || hasErrors ? 'error' : 'info', outcome, {
      file: file.name,
      to,
      ...counts,
      codes,
    });
  }

  /** Moves a file, under a name that no other has, and gives where it went. */
  private async shelve(
    path: string,
    outcome: keyof typeof shelves,
    reasons: readonly string[],
  ): Promise<string> {
    const folder = join(this.folder, shelves[outcome], outcome === 'ingested' ? centralDate(Date.now()) : '');
    await makeFolder(folder);
    const to = freeName(join(folder, basename(path)));
    const { size } = await stat(path);
    // The reason comes first, so that a kill cannot leave a file without it.
    if (reasons.length > 0) await writeDurably(`${to}.reason.txt`, `${reasons.join('\n')}\n`);
    await withFile(path, () => rename(path, to));
    this.shelved.set(to, { from: path, size, at: performance.now() });
    return relative(this.folder, to);
  }

  private async bringBackGrown(): Promise<void> {
    for (const [path, { from, size, at }] of this.shelved) {
      const hasGrown = ((await statOf(path))?.size ?? size) > size;
      if (hasGrown) await withFile(path, () => rename(path, freeName(from)));
      if (hasGrown || performance.now() - at > watchedMs) this.shelved.delete(path);
    }
  }
}

const freeName = (path: string): string => (existsSync(path) ? `${path}.${randomUUID().slice(0, 8)}` : path);
