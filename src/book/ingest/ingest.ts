import { decodeSet } from '../../edi/decode.js';
import { filterFor } from '../../edi/read.js';
import { plainProblem, type Problem } from '../../edi/x12/problem.js';
import type { SetOrProblem } from '../../edi/x12/set-assembler.js';
import { readSetBatches } from '../../edi/x12/set-reader.js';
import { isEdiSource, notASource, type EdiSource } from '../../edi/x12/source.js';
import type { Group } from '../../edi/x12/types.js';
import type { Market } from '../../market/market.js';
import { Acknowledger } from '../../rules/acknowledgements/acknowledger.js';
import { testWarning } from '../../rules/admission.js';
import { TxsetError } from '../errors.js';
import type { Session } from '../session.js';
import { recordOfRow } from '../state/records.js';
import { applyBatch } from './batch.js';
import type { EdiFile, IngestOptions, IngestReport } from './types.js';

const mostProblems = 10_000;
/** Roughly what a batch may take in memory, and what a set and an envelope take beyond their text. */
const bytes = { batch: 64_000_000, set: 150, envelope: 2000 };

/** Reads files into batches. A batch is whole before its database transaction opens, so slow input holds no lock. */
class IngestRun {
  private readonly report: IngestReport = {
    applied: 0,
    duplicate: 0,
    parked: 0,
    refused: 0,
    skipped: 0,
    problems: [],
  };
  private readonly problemCounts = { error: 0, warning: 0 };
  private readonly acknowledger: Acknowledger | null;
  private readonly parkedIds: number[][] = [];
  private batch: SetOrProblem[] = [];
  private batchBytes = 0;
  private lastGroup: Group | null = null;
  private readonly progress = { read: 0, done: 0 };

  constructor(
    private readonly session: Session,
    private readonly market: Market,
    private readonly options: IngestOptions,
  ) {
    this.acknowledger = options.acknowledge ? new Acknowledger(market) : null;
  }

  async read(source: EdiSource, file: string | undefined): Promise<void> {
    if (!isEdiSource(source)) throw new TxsetError('invalidArgument', notASource);
    let warnsOfTest = !this.session.isProduction;
    for await (const items of readSetBatches(source, file ?? null, filterFor)) {
      for (const item of items) {
        if (warnsOfTest && 'text' in item && item.interchange?.test) {
          this.batch.push(testWarning(item));
          warnsOfTest = false;
        }
        this.batch.push(item);
        if ('text' in item) {
          this.progress.read++;
          this.batchBytes +=
            item.text.length + bytes.set + (item.group === this.lastGroup ? 0 : bytes.envelope);
          this.lastGroup = item.group;
          this.acknowledger?.see(decodeSet(item, this.market.layout));
        }
        if (this.batch.length >= this.session.driver.batchSize || this.batchBytes >= bytes.batch) {
          await this.commit();
        }
      }
    }
    this.acknowledger?.endGroup();
  }

  async finish(): Promise<IngestReport> {
    await this.commit();
    const { report } = this;
    for (const ids of this.parkedIds) {
      const rows = await this.session.read(({ reader }) => reader.statesById(ids));
      report.parked += rows.map(recordOfRow).filter(({ kind, data }) => kind.index(data).isParked).length;
    }
    report.applied -= report.parked;
    for (const severity of ['error', 'warning'] as const) {
      const more = this.problemCounts[severity] - mostProblems;
      if (more > 0) {
        report.problems.push(
          plainProblem(
            severity,
            'moreProblems',
            `${more} more ${severity}s are not listed. Parse the files to see them all.`,
          ),
        );
      }
    }
    return report;
  }

  private note(problem: Problem): void {
    if (++this.problemCounts[problem.severity] <= mostProblems) this.report.problems.push(problem);
  }

  private async commit(): Promise<void> {
    const { batch: items, report, session, progress, options } = this;
    const acknowledgements = this.acknowledger?.take() ?? [];
    if (items.length + acknowledgements.length === 0) return;
    [this.batch, this.batchBytes] = [[], 0];

    const onProgress = (sets: number): void =>
      options.onProgress?.({ read: progress.read, done: progress.done + sets });
    const batch = {
      items,
      acknowledgements,
      sliceSize: session.driver.sliceSize,
      isProduction: session.isProduction,
      onProgress,
    };
    const result = await session.write((journal) =>
      applyBatch(journal, batch, { now: session.now(), backfill: options.backfill }),
    );
    progress.done = progress.read;
    for (const outcome of ['applied', 'duplicate', 'refused', 'skipped'] as const) {
      report[outcome] += result[outcome];
    }
    for (const problem of result.problems) this.note(problem);
    for (const ids of result.parkedIds) this.parkedIds.push(ids);
  }
}

const isFileList = (source: EdiSource | readonly EdiFile[]): source is readonly EdiFile[] =>
  Array.isArray(source);

export async function ingest(
  session: Session,
  source: EdiSource | readonly EdiFile[],
  options: IngestOptions,
): Promise<IngestReport> {
  // A stream that fails to open while we wait for the store would otherwise take the process down.
  const stream = Object(source) as { path?: unknown; on?: (event: string, listener: () => void) => void };
  stream.on?.('error', () => {});
  const run = new IngestRun(session, await session.read(async ({ rules }) => rules.market), options);
  if (isFileList(source)) for (const file of source) await run.read(file.open(), file.name);
  else await run.read(source, options.file ?? (typeof stream.path === 'string' ? stream.path : undefined));
  return run.finish();
}
