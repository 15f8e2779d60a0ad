import { formatInstant } from '../../market/central-time.js';
import { hour, type Instant } from '../../market/dates.js';
import type { Disagreement } from '../report.js';
import { countEach } from '../tally.js';
import type { Home } from './home.js';
import type { Sightings, TenantReport } from './report.js';
import type { Town } from './town.js';

const checkInterval = hour;
/** An operator who is working on an exception has this long before it must show again. */
const operatorsTime = 24 * hour;
const mostExamples = 5;

/** When each premise was first seen so, by ESI ID. */
type FirstSeen = Map<string, Instant>;
type Faults = Record<'unlisted' | 'falseCritical', FirstSeen>;

const noFaults = (): Faults => ({ unlisted: new Map(), falseCritical: new Map() });

const sightingsOf = (seen: FirstSeen): Sightings => ({
  premises: seen.size,
  examples: [...seen].slice(0, mostExamples).map(([esiId, at]) => ({ esiId, at: formatInstant(at) })),
});

/** Holds the retailer's exceptions against the truth at every premise, all through the run. */
export class Oracle {
  private checks = 0;
  private readonly owed = new Set<Home>();
  private readonly knowable = noFaults();
  private readonly unknowable = noFaults();

  constructor(private readonly town: Town) {}

  keepWatch(): void {
    const { town } = this;
    town.at(town.agenda.now + checkInterval, async () => {
      await this.check();
      this.keepWatch();
    });
  }

  /** Each premise that the retailer could have got right, and did not. */
  disagreements(): Disagreement[] {
    const list = (field: keyof Faults, truth: string, retailer: string): Disagreement[] =>
      [...this.knowable[field]].map(([id, at]) => ({
        kind: 'premise',
        id,
        field,
        tdsp: `${truth} at ${formatInstant(at)}`,
        retailer,
      }));
    return [
      ...list('unlisted', 'a customer owed power', 'no exception'),
      ...list('falseCritical', 'no one owed power', 'a critical exception'),
    ];
  }

  report(unknowableDifferences: number): TenantReport {
    const { knowable, unknowable } = this;
    return {
      checks: this.checks,
      owed: this.owed.size,
      unlisted: sightingsOf(knowable.unlisted),
      falseCritical: sightingsOf(knowable.falseCritical),
      unknowable: {
        unlisted: sightingsOf(unknowable.unlisted),
        falseCritical: sightingsOf(unknowable.falseCritical),
        differences: unknowableDifferences,
      },
      events: countEach(this.town.events),
    };
  }

  private async check(): Promise<void> {
    const { homes, truth, knowledge, agenda } = this.town;
    const showing = await this.town.powerExceptions();
    const listed = new Set(showing.map(({ home }) => home));
    this.checks++;
    for (const home of homes.values()) {
      if (!truth.isDarkAndOwed(home)) continue;
      this.owed.add(home);
      const isInHand = truth.isReconnectInTime(home) || agenda.now < home.putOffAt + operatorsTime;
      if (!listed.has(home) && !isInHand) this.note('unlisted', home, knowledge.couldKnowOwed(home));
    }
    for (const { home, kind, isCritical } of showing) {
      if (!isCritical || !truth.isFine(home)) continue;
      const isInDoubt = kind === 'paidAfterMoveOut' && knowledge.mayBeWronglyMovingOut(home);
      this.note('falseCritical', home, !isInDoubt && knowledge.couldKnowFine(home));
    }
  }

  private note(fault: keyof Faults, { meter: { esiId } }: Home, couldKnow: boolean): void {
    const seen = (couldKnow ? this.knowable : this.unknowable)[fault];
    if (!seen.has(esiId)) seen.set(esiId, this.town.agenda.now);
  }
}
