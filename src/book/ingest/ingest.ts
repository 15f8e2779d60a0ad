import type { Transaction } from '../../edi/decode.js';
import { readTransactionBatches } from '../../edi/read.js';
import { placeOf } from '../../edi/x12/open-set.js';
import { isError, plainProblem, quote, type Problem } from '../../edi/x12/problem.js';
import type { EdiSource } from '../../edi/x12/source.js';
import type { Market } from '../../market/market.js';
import { entryOfTransaction, type Entry } from '../journal/entry.js';
import { keysForArrivals } from '../journal/related.js';
import type { Session } from '../session.js';
import { recordOfRow } from '../state/records.js';
import { settle } from '../state/settlement.js';
import { Acknowledger, isAddressedToTdsp, markerOf, queueAcknowledgements } from './acknowledger.js';
import { admit, type Admission } from './admit.js';

/** One of several files to ingest in a run. It is opened only when its turn comes. */
export interface EdiFile {
  name: string;
  open(): EdiSource;
}

/** How to ingest. */
export interface IngestOptions {
  /** The name to give in problems. A file stream's path is used unless this is given. */
  file?: string;
  /** Marks the feed entries of this run as history, so that no customer hears of them. */
  backfill?: boolean;
  /** Queues a 997 for each incoming group. */
  acknowledge?: boolean;
}

/** The outcomes of a run's transaction sets, as they stand at its end. */
export interface IngestReport {
  applied: number;
  duplicate: number;
  /** What they cite has not arrived. They apply by themselves when it does. */
  parked: number;
  refused: number;
  /** Of a kind that we do not handle. */
  skipped: number;
  /** Up to 10,000 errors and as many warnings, and then a count of the rest. */
  problems: Problem[];
}

const mostProblems = 10_000;
const mostBatchCharacters = 8_000_000;
/** Small at first, so that a short run commits early; then doubling, so that a long one commits seldom. */
const firstBatchSize = 1000;

function reuseProblem({ content, meta, envelopes, text }: Entry): Problem {
  const reference = content && 'reference' in content ? content.reference : '';
  const { interchange, group } = envelopes[0] ?? {};
  return {
    severity: 'error',
    code: 'referenceReused',
    message: `Reference ${quote(reference)} was already used by this sender for other content, and the first stands. Have this one sent again under a new reference.`,
    file: meta.file ?? null,
    set: text.split('\n', 1)[0]?.split(text.charAt(2))[2],
    segment: 2,
    ...(group && { group: group.control }),
    ...(interchange && { interchange: interchange.control }),
  };
}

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
  private readonly parkedIds: number[] = [];
  private batch: Entry[] = [];
  private characters = 0;
  private batchSize: number;

  constructor(
    private readonly session: Session,
    private readonly market: Market,
    private readonly options: IngestOptions,
  ) {
    this.acknowledger = options.acknowledge ? new Acknowledger(market) : null;
    this.batchSize = Math.min(firstBatchSize, session.driver.batchSize);
  }

  async read(source: EdiSource, file: string | undefined): Promise<void> {
    for await (const items of readTransactionBatches(source, { file, layout: this.market.layout })) {
      for (const item of items) {
        for (const problem of item.problems) this.note(problem);
        if (item.set) this.take(item);
        if (this.batch.length >= this.batchSize || this.characters >= mostBatchCharacters)
          await this.commit();
      }
    }
    this.acknowledger?.endGroup();
  }

  async finish(): Promise<IngestReport> {
    await this.commit();
    const { report, parkedIds } = this;
    for (let from = 0; from < parkedIds.length; from += 5000) {
      const rows = await this.session.read(({ reader }) =>
        reader.statesById(parkedIds.slice(from, from + 5000)),
      );
      report.parked += rows
        .map(recordOfRow)
        .filter((record) => record.kind === 'loose' && record.data.parked).length;
    }
    report.applied -= report.parked;
    for (const severity of ['error', 'warning'] as const) {
      const more = this.problemCounts[severity] - mostProblems;
      if (more > 0)
        report.problems.push(
          plainProblem(
            severity,
            'moreProblems',
            `${more} more ${severity}s are not listed. Parse the files to see them all.`,
          ),
        );
    }
    return report;
  }

  private note(problem: Problem): void {
    if (++this.problemCounts[problem.severity] <= mostProblems) this.report.problems.push(problem);
  }

  private take(transaction: Transaction): void {
    const { message, set, problems } = transaction;
    this.acknowledger?.see(transaction);
    const entry = entryOfTransaction(transaction);
    let isSkipped = message === null && !problems.some(isError);
    if (message?.type === '997') {
      isSkipped =
        message.functionalId !== 'MO' || (set.group !== null && isAddressedToTdsp(this.market, set.group));
      if (!isSkipped && set.group === null) {
        const cause =
          'This 997 has no GS, so the partner whose group it acknowledges is unknown. Ingest it with its envelope.';
        this.note({ severity: 'error', code: 'unidentified', message: cause, ...placeOf(set), segment: 1 });
        entry.content = null;
        entry.meta.refused = 'syntax';
      }
    }
    if (isSkipped) {
      this.report.skipped++;
    } else {
      this.batch.push(entry);
      this.characters += set.text.length;
    }
  }

  private async commit(): Promise<void> {
    const { batch, report } = this;
    const acknowledgements = this.acknowledger?.take() ?? [];
    if (batch.length + acknowledgements.length === 0) return;
    [this.batch, this.characters] = [[], 0];
    this.batchSize = Math.min(this.batchSize * 2, this.session.driver.batchSize);

    const { admissions, parked } = await this.session.write(async (journal) => {
      await journal.load(keysForArrivals(batch).concat(acknowledgements.map(markerOf)));
      const outcomes: Admission[] = batch.map((entry) => admit(journal, entry));
      await queueAcknowledgements(journal.writer, acknowledgements);
      return {
        admissions: outcomes,
        parked: await settle(journal, { now: this.session.now(), backfill: this.options.backfill }),
      };
    });
    batch.forEach((entry, index) => {
      const admission = admissions[index];
      report[admission === 'new' ? 'applied' : admission === 'duplicate' ? 'duplicate' : 'refused']++;
      if (admission === 'new' && parked.has(entry)) this.parkedIds.push(entry.id);
      if (admission === 'reusesReference') this.note(reuseProblem(entry));
    });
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
