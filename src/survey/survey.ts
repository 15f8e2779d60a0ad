import type { Transaction } from '../edi/decode.js';
import { readTransactions, type FileFault } from '../edi/read.js';
import type { EdiSource } from '../edi/x12/source.js';
import { Market } from '../market/market.js';
import type { Settings } from '../rules/settings.js';
import { checks } from './checks.js';
import { Evidence } from './evidence.js';
import { findingOf, settingsOf } from './findings.js';
import { unknownCodesIn, unreadSegmentsIn } from './inventory.js';
import type { SurveyReport } from './report.js';
import { SeenSet, shapes, withheld } from './seen-set.js';
import { Tally, TallyByTdsp } from './tally.js';
import { TdspRows } from './tdsp-row.js';
import { Acknowledgements } from './times/acknowledgements.js';
import { Durations } from './times/durations.js';
import { Holds } from './times/holds.js';
import type { Matcher } from './times/matcher.js';
import { Orders } from './times/orders.js';
import { Registrations } from './times/registrations.js';
import { Replacements } from './times/replacements.js';
import { Workdays } from './workdays.js';

/** The messages of each kind that are remembered for matching. */
const usualCapacity = 100_000;

const allChecks = Object.entries(checks);

/** Holds traffic against our assumptions. It keeps counts and bounded samples, and no set. */
export class Survey {
  private readonly market: Market;
  private readonly rows: TdspRows;
  private readonly matchers: readonly Matcher[];
  private readonly workdays = new Workdays();
  private readonly evidence = new Evidence();
  private readonly problems = new Tally();
  private readonly types = new TallyByTdsp();
  private readonly unknownCodes = new TallyByTdsp();
  private readonly unreadSegments = new TallyByTdsp();
  private readonly totals = { files: 0, unreadableFiles: 0, sets: 0 };

  constructor(
    private readonly settings: Settings,
    capacity = usualCapacity,
  ) {
    const market = (this.market = new Market(settings));
    this.rows = new TdspRows(market);
    this.matchers = [
      new Orders(market, capacity),
      new Holds(market.layout, capacity),
      new Registrations(market, capacity),
      new Acknowledgements(capacity),
      new Replacements(capacity),
    ];
  }

  /** @param onProgress - Is told how many sets have been read from all files. */
  async read(source: EdiSource, onProgress?: (sets: number) => void): Promise<void> {
    for await (const item of readTransactions(source, { layout: this.market.layout })) {
      this.take(item);
      onProgress?.(this.totals.sets);
    }
    this.totals.files++;
  }

  countUnreadable(): void {
    this.totals.unreadableFiles++;
  }

  /** Call it once, after the last file. */
  conclude(): SurveyReport {
    const { market, evidence, matchers } = this;
    const durations = new Durations(market);
    for (const matcher of matchers) matcher.conclude(evidence, durations);
    this.workdays.conclude(evidence);
    const times = durations.conclude(evidence);
    const assumptions = allChecks.map(([id, check]) => findingOf(id, check, market, evidence.on(id)));
    return {
      ...this.totals,
      types: this.types.list(),
      problems: this.problems.list(),
      assumptions,
      settings: settingsOf(assumptions),
      unknownCodes: this.unknownCodes.list(),
      unreadSegments: this.unreadSegments.list(),
      times,
      sampledOneIn: Object.fromEntries(matchers.flatMap(({ sampledOneIn }) => Object.entries(sampledOneIn))),
    };
  }

  private take(item: Transaction | FileFault): void {
    // A problem's code is ours, but its message quotes the file.
    const problems = new Set(item.problems.map(({ severity, code }) => `${severity} ${code}`));
    for (const problem of problems) this.problems.add(problem);
    if (item.set === null) return;
    this.totals.sets++;
    const seen = new SeenSet(item, this.market, this.rows);
    const { name } = seen.tdsp;
    // In a damaged set, any text may stand anywhere.
    if (item.set.problems.length > 0) this.types.add(name, 'damaged');
    else if (this.settings.production && item.set.interchange?.test) this.types.add(name, 'test');
    else if (item.message === null && item.problems.length === 0) {
      this.types.add(name, `${seen.code(item.set.code, shapes.setCode) ?? withheld} not handled`);
    } else {
      this.types.add(name, item.message === null ? `${item.type} not decoded` : item.type);
      this.examine(seen);
    }
  }

  private examine(seen: SeenSet): void {
    const { tdsp } = seen;
    for (const [id, check] of allChecks) this.evidence.add(id, tdsp, check.observe?.(seen) ?? null);
    for (const matcher of this.matchers) matcher.see(seen);
    this.workdays.see(seen);
    for (const code of unknownCodesIn(seen)) this.unknownCodes.add(tdsp.name, code);
    for (const segment of unreadSegmentsIn(seen)) this.unreadSegments.add(tdsp.name, segment);
  }
}
