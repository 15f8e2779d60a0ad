import { isUtf8 } from 'node:buffer';
import { existsSync, type Stats } from 'node:fs';
import { readdir, rename } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { TxsetError, type TxsetErrorCode } from '../../book/errors.js';
import type { IngestReport } from '../../book/ingest/types.js';
import type { OrderBook } from '../../book/order-book.js';
import { formatProblem, isError } from '../../edi/x12/problem.js';
import { CannotRun, withFile } from '../../files/errors.js';
import { inputFile, type InputFile } from '../../files/files.js';
import { codeOf } from '../../stores/errors.js';
import type { Log } from '../service.js';
import { inTime } from './folders.js';
import { describeFault } from './repeat.js';
import { freeName, shelfNames, Shelves, statOf, versionOf } from './shelves.js';
import { seemsCutShort } from './wholeness.js';

/** The names that gateways and their tools give to a file while they write it. */
const temporary = /^\.|\.(part|partial|filepart|tmp|temp|crdownload)$/i;
const stillMs = 1500;
const retryMs = 30_000;
/** The next file would meet these too. Any other fault may be this file's own. */
const outages: readonly TxsetErrorCode[] = [
  'storeUnavailable',
  'storeLocked',
  'storeReadOnly',
  'storeUnreadable',
  'storeFull',
];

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
  /** Its fault stands until it has been read, and it is left alone for a while. */
  failed?: { error: unknown; retryAt: number };
}

const isMissing = (error: unknown): boolean =>
  [error, (error as Error).cause].some((one) => codeOf(one) === 'ENOENT');

/** Gives a name that is not UTF-8 one that is, since no text leads to such a file. */
async function readableName(folder: string, bytes: Buffer): Promise<string> {
  if (isUtf8(bytes)) return bytes.toString();
  const name = bytes.toString('latin1').replace(/[^ -~]/g, (one) => `%${one.charCodeAt(0).toString(16)}`);
  if (temporary.test(name)) return name;
  const path = freeName(join(folder, name));
  await withFile(path, () => rename(Buffer.concat([Buffer.from(folder + sep), bytes]), path));
  return relative(folder, path);
}

/** Ingests the files that a gateway leaves in a folder, and moves each out of the way. It loses none. */
export class Inbox {
  /** How many files wait for a person. */
  setAside = 0;
  private sightings = new Map<string, Sighting>();
  private readonly shelves: Shelves;
  private readonly passedOver = new Set<string>();

  constructor(
    private readonly book: OrderBook,
    private readonly folder: string,
    private readonly options: InboxOptions,
  ) {
    this.shelves = new Shelves(folder);
  }

  /** One pass. An outage of the store ends it, and a fault of one file stops no other. */
  async take(signal: AbortSignal, onProgress: () => void): Promise<void> {
    const { folder, shelves } = this;
    const [before, now] = [this.sightings, performance.now()];
    const files = (await this.filesIn(folder)).sort(([, a], [, b]) => a.mtimeMs - b.mtimeMs);
    this.sightings = new Map(
      files.map(([path, stats]) => {
        const [earlier, version] = [before.get(path), versionOf(stats)];
        return [path, earlier?.version === version ? earlier : { version, since: now }];
      }),
    );
    for (const [path, sighting] of this.sightings) {
      if (signal.aborted) break;
      if (now - sighting.since < stillMs || now < (sighting.failed?.retryAt ?? 0)) continue;
      try {
        await this.takeFile(path, sighting, onProgress);
        sighting.failed = undefined;
      } catch (error) {
        if (error instanceof TxsetError && outages.includes(error.code)) throw error;
        if (isMissing(error) && !existsSync(path)) continue;
        const named =
          error instanceof TxsetError ? new TxsetError(error.code, `${path}: ${error.message}`) : error;
        sighting.failed = { error: named, retryAt: now + retryMs };
      }
    }
    this.setAside = await inTime(folder, () => shelves.countSetAside());
    await inTime(folder, () => shelves.bringBackChanged());
    for (const { failed } of this.sightings.values()) if (failed) throw failed.error;
  }

  private async filesIn(folder: string): Promise<[string, Stats][]> {
    const files: [string, Stats][] = [];
    const reading = inTime(folder, () =>
      withFile(folder, () => readdir(folder, { withFileTypes: true, encoding: 'buffer' })),
    );
    const passOver = (error: unknown): never[] => this.passOver(error);
    for (const entry of await (folder === this.folder ? reading : reading.catch(passOver))) {
      const [name] = await readableName(folder, entry.name).then((one) => [one], passOver);
      if (name === undefined || temporary.test(name)) continue;
      if (folder === this.folder && Object.values<string>(shelfNames).includes(name)) continue;
      const path = join(folder, name);
      const stats = await inTime(folder, () => statOf(path));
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

  private async takeFile(path: string, sighting: Sighting, onProgress: () => void): Promise<void> {
    const { acknowledge, by = 'loop', uploadWait = 600, log } = this.options;
    const file: InputFile = {
      name: relative(this.folder, path),
      size: null,
      async *open() {
        for await (const chunk of inputFile(path).open()) {
          yield chunk;
          // To read a file once more, after it has failed, is no work done.
          if (!sighting.failed) onProgress();
        }
      },
    };
    const isAsSeen = async (): Promise<boolean> => {
      const stats = await statOf(path);
      return stats !== null && versionOf(stats) === sighting.version;
    };
    let report: IngestReport;
    try {
      sighting.isCutShort ??= await seemsCutShort(file);
      if (sighting.isCutShort && performance.now() - sighting.since < uploadWait * 1000) return;
      if (!(await isAsSeen())) return;
      report = await this.book.ingest([file], { acknowledge, by, onProgress });
    } catch (error) {
      if (error instanceof TxsetError || isMissing(error)) throw error;
      const { code, message } = describeFault(error);
      log('error', 'setAside', {
        file: file.name,
        to: await this.shelves.put(path, sighting.version, 'setAside', [message]),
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
    const to = await this.shelves.put(
      path,
      sighting.version,
      outcome,
      outcome === 'setAside' || hasErrors ? reasons : [],
    );
    // A problem's message may quote the file, so the log has only its code.
    const codes = [...new Set(problems.map(({ code }) => code))];
    log(outcome === 'setAside' || hasErrors ? 'error' : 'info', outcome, {
      file: file.name,
      to,
      ...counts,
      codes,
    });
  }
}
