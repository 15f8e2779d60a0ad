import { peekAt } from '../../edi/decode.js';
import { filterFor } from '../../edi/read.js';
import { plainProblem, type Problem } from '../../edi/x12/problem.js';
import type { SetOrProblem } from '../../edi/x12/set-assembler.js';
import { readSetBatches } from '../../edi/x12/set-reader.js';
import { isEdiSource, notASource, type EdiSource } from '../../edi/x12/source.js';
import type { Group, RawSet } from '../../edi/x12/types.js';
import type { Market } from '../../market/market.js';
import {
  Acknowledger,
  tradingPartnerWith,
  type Judgement,
} from '../../rules/acknowledgements/acknowledger.js';
import { workFor } from '../../rules/acknowledgements/keys.js';
import { otherRetailerWarning, testWarning } from '../../rules/admission.js';
import { TxsetError } from '../errors.js';
import { giveWay } from '../give-way.js';
import { Groups, inPortions } from '../groups.js';
import { JournalDraft, type WriteContext } from '../journal/journal-draft.js';
import { KnownSources } from '../journal/new-rows.js';
import type { Session } from '../session.js';
import { recordsById } from '../state/records.js';
import { noteHeardFrom } from '../state/upkeep.js';
import { pathOf } from '../streams.js';
import { applySlice, type SliceResult } from './apply-slice.js';
import { queueAcknowledgements } from './queue-acknowledgements.js';
import type { EdiFile, IngestOptions, IngestReport } from './types.js';

const mostProblems = 10_000;
const mostSetsInBatch = 128_000;
/** Roughly what a batch may take in memory, and what a set and an envelope take beyond their text. */
const bytes = { batch: 64_000_000, set: 150, envelope: 2000 };
/** A premise is read once for each slice that it is in, so only a very busy one is divided. */
const mostSetsInSlice = 6400;

export interface IngestHooks {
  /** Hears the journal id of each request of ours that came in, though the book did not know that it had left. */
  onUnconfirmed?: (id: number) => void;
  /** Hears of each set that was read, whether or not the book keeps its kind. */
  onSet?: (set: RawSet) => void;
}

/**
 * Reads files into batches, and stores each in short transactions. A batch is whole before the first of those, so
 * slow input holds no lock. Each premise's sets go in one slice: an order and its response are then derived once,
 * and the feed hears of no state that the same batch goes on to mend.
 */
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
  /** The DUNS of each TDSP that the files came from, and ERCOT's. */
  private readonly senders = new Set<string>();
  /** Each file and other retailer that has had its warning. */
  private readonly warnedOf = new Set<string>();
  private readonly sources = new KnownSources();
  private batch: SetOrProblem[] = [];
  private groups = new Groups<RawSet>();
  private batchBytes = 0;
  private lastGroup: Group | null = null;
  private readonly progress = { read: 0, done: 0 };

  constructor(
    private readonly session: Session,
    private readonly market: Market,
    private readonly options: IngestOptions & IngestHooks,
  ) {
    this.acknowledger = options.acknowledge ? new Acknowledger(market) : null;
  }

  async read(source: EdiSource, file: string | undefined): Promise<void> {
    if (!isEdiSource(source)) throw new TxsetError('invalidArgument', notASource);
    let warnsOfTest = !this.session.isProduction;
    for await (const items of readSetBatches(source, file ?? null, filterFor)) {
      await giveWay();
      for (const item of items) {
        if (warnsOfTest && 'text' in item && item.interchange?.test) {
          this.batch.push(testWarning(item));
          warnsOfTest = false;
        }
        this.batch.push(item);
        if ('text' in item) {
          this.progress.read++;
          // Sets with one reference keep their order, since the first of them stands.
          const { premise, reference } = peekAt(item);
          this.groups.add(item, premise, reference);
          this.batchBytes +=
            item.text.length + bytes.set + (item.group === this.lastGroup ? 0 : bytes.envelope);
          if (item.group !== this.lastGroup) this.noteSender(item);
          this.lastGroup = item.group;
        }
        if (this.batch.length >= mostSetsInBatch || this.batchBytes >= bytes.batch) {
          await this.commit();
        }
      }
    }
  }

  async finish(): Promise<IngestReport> {
    await this.commit();
    this.acknowledger?.endGroup();
    await this.acknowledge();
    await this.session.driver.settle?.();
    const { report } = this;
    for (const ids of this.parkedIds) {
      const records = await this.session.read((journal) => recordsById(journal, ids));
      report.parked += records.filter(({ kind, data }) => kind.index(data).isParked).length;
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

  private noteSender({ group, interchange }: RawSet): void {
    const sender = group && tradingPartnerWith(this.market, group.sender);
    if (sender && !(interchange?.test && this.session.isProduction)) this.senders.add(sender.duns);
  }

  private note(problem: Problem): void {
    if (++this.problemCounts[problem.severity] <= mostProblems) this.report.problems.push(problem);
  }

  private async commit(): Promise<void> {
    const { batch, groups, session } = this;
    [this.batch, this.groups, this.batchBytes] = [[], new Groups(), 0];
    const problems = new Map<SetOrProblem, Problem[]>();
    const judgements = new Map<SetOrProblem, Judgement>();
    const slices = [
      ...inPortions(groups.all, session.driver.sliceSize, {
        most: mostSetsInSlice,
        weightOf: ({ code, text }) => workFor(code, text),
      }),
    ];
    while (slices.length > 0) {
      const results = await session.write(({ transaction }) => this.applySome(transaction, slices), {
        isBulk: true,
        acts: true,
      });
      this.sources.keep();
      for (const slice of slices.splice(0, results.length)) this.progress.done += slice.length;
      for (const result of results) {
        this.count(result, problems);
        for (const [set, judgement] of result.judgements) judgements.set(set, judgement);
      }
      this.options.onProgress?.({ ...this.progress });
    }
    for (const item of batch) {
      if (!('text' in item)) {
        this.note(item);
        continue;
      }
      const judgement = this.acknowledger && judgements.get(item);
      if (judgement) this.acknowledger?.see(item, judgement);
      this.options.onSet?.(item);
      if (problems.size > 0) problems.get(item)?.forEach((problem) => this.note(problem));
    }
    await this.acknowledge();
  }

  /** Only what has been stored is acknowledged. */
  private async acknowledge(): Promise<void> {
    const { session } = this;
    const acknowledgements = (this.acknowledger?.take() ?? []).map((one) => [one]);
    for (const some of inPortions(acknowledgements, session.driver.sliceSize)) {
      await session.write(({ writer }) => queueAcknowledgements(writer, some, session.now()), {
        isBulk: true,
      });
    }
  }

  /** The first slice, and as many more as one transaction has time for. */
  private async applySome(transaction: WriteContext, slices: readonly RawSet[][]): Promise<SliceResult[]> {
    const { writer } = transaction;
    this.sources.begin();
    const { session, options } = this;
    const context = {
      now: session.now(),
      backfill: options.backfill,
      isProduction: session.isProduction,
      retailer: session.retailer?.duns,
      acknowledges: this.acknowledger !== null,
    };
    const results: SliceResult[] = [];
    for (const slice of slices) {
      results.push(await applySlice(new JournalDraft(transaction, this.sources), slice, context));
      if (!writer.hasTimeLeft()) break;
    }
    if (results.length === slices.length && !options.backfill) {
      await noteHeardFrom(writer, this.senders, context.now);
    }
    return results;
  }

  private count(result: SliceResult, problems: Map<SetOrProblem, Problem[]>): void {
    for (const outcome of ['applied', 'duplicate', 'refused', 'skipped'] as const) {
      this.report[outcome] += result[outcome];
    }
    for (const [set, found] of result.problems) problems.set(set, found);
    for (const [set, duns] of result.otherRetailers) {
      if (this.warnedOf.size === this.warnedOf.add(`${set.file} ${duns}`).size) continue;
      problems.set(set, [...(problems.get(set) ?? []), otherRetailerWarning(set, duns)]);
    }
    if (result.parkedIds.length > 0) this.parkedIds.push(result.parkedIds);
    for (const id of result.unconfirmedIds) this.options.onUnconfirmed?.(id);
  }
}

const isFileList = (source: EdiSource | readonly EdiFile[]): source is readonly EdiFile[] =>
  Array.isArray(source);

export async function ingest(
  session: Session,
  source: EdiSource | readonly EdiFile[],
  options: IngestOptions & IngestHooks,
): Promise<IngestReport> {
  const run = new IngestRun(session, await session.read(async ({ rules }) => rules.market), options);
  if (isFileList(source)) for (const file of source) await run.read(file.open(), file.name);
  else await run.read(source, options.file ?? pathOf(source));
  return run.finish();
}
