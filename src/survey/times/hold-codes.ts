import type { Layout } from '../../market/layout.js';
import type { HoldKind } from '../../market/purposes.js';
import { slipsOneIn } from '../check.js';
import type { Evidence, Rival } from '../evidence.js';
import { withheld } from '../seen-set.js';
import { valueIn } from '../tally.js';
import type { TdspRow } from '../tdsp-row.js';

/** How often one TDSP sent one code, and after which requests. */
class Uses {
  count = 0;
  on = 0;
  off = 0;
  readonly removals: Record<HoldKind, number> = { paymentPlan: 0, tampering: 0 };
  readonly requests: Record<HoldKind, number> = { paymentPlan: 0, tampering: 0 };
}

/** Fewer could be requests that the TDSP did not carry out. */
const fewestToOverturn = 3;

const listsOfHolds = [
  ['planHoldCodes', 'paymentPlan', 'tampering'],
  ['tamperingHoldCodes', 'tampering', 'paymentPlan'],
] as const;

const joining = (code: string): Rival[] => [{ found: `code ${code}`, value: code }];
const leaving = (code: string, after: string): Rival[] => [
  { found: `code ${code} after ${after}`, value: code, isWronglyListed: true },
];

/** Works out what each switch-hold code means from the requests that it follows. */
export class HoldCodes {
  private readonly uses = new Map<TdspRow, Map<string, Uses>>();

  constructor(private readonly layout: Layout) {}

  /** @param code - One that may be shown, so there are few of them. */
  count(tdsp: TdspRow, code: string): void {
    this.usesOf(tdsp, code).count++;
  }

  follows(tdsp: TdspRow, code: string, asksForHold: boolean, hold: HoldKind): void {
    const uses = this.usesOf(tdsp, code);
    uses[asksForHold ? 'on' : 'off']++;
    uses.requests[hold]++;
    if (!asksForHold) uses.removals[hold]++;
  }

  conclude(evidence: Evidence): void {
    for (const [tdsp, codes] of this.uses) {
      for (const [code, uses] of codes) {
        this.checkOnOrOff(evidence, tdsp, code, uses.count);
        if (code !== withheld) this.checkWhichHold(evidence, tdsp, code, uses);
      }
    }
  }

  private usesOf(tdsp: TdspRow, code: string): Uses {
    const codes = valueIn(this.uses, tdsp, () => new Map<string, Uses>());
    return valueIn(codes, code, () => new Uses());
  }

  /** The sum over all TDSPs, which share one list of codes. */
  private total(code: string, of: (uses: Uses) => number): number {
    return [...this.uses.values()].reduce((sum, codes) => sum + of(codes.get(code) ?? new Uses()), 0);
  }

  private meaningOf(code: string, listed: 'held' | 'notHeld' | undefined): 'held' | 'notHeld' | undefined {
    const [on, off] = [this.total(code, (uses) => uses.on), this.total(code, (uses) => uses.off)];
    const isPlain = Math.min(on, off) * slipsOneIn <= on + off && on + off >= fewestToOverturn;
    if (code === withheld || on === off || (listed && !isPlain)) return listed;
    return on > off ? 'held' : 'notHeld';
  }

  private checkOnOrOff(evidence: Evidence, tdsp: TdspRow, code: string, count: number): void {
    const lists = ['held', 'notHeld'] as const;
    const meaning = this.meaningOf(
      code,
      lists.find((key) => this.layout[key].includes(code)),
    );
    for (const key of lists) {
      const [id, isListed] = [`layout.${key}`, this.layout[key].includes(code)];
      const opposite = key === 'held' ? 'a removal' : 'a request for a hold';
      if (!meaning) evidence.add(id, tdsp, [{ found: `code ${code}, which may mean on or off` }], count);
      else if (meaning === key) evidence.add(id, tdsp, isListed ? 'agrees' : joining(code), count);
      else if (isListed) evidence.add(id, tdsp, leaving(code, opposite), count);
    }
  }

  /** A code for removal names one hold only if the other hold's removals get another code. */
  private checkWhichHold(
    evidence: Evidence,
    tdsp: TdspRow,
    code: string,
    { requests, removals }: Uses,
  ): void {
    for (const [key, hold, other] of listsOfHolds) {
      const id = `layout.${key}`;
      const isForOtherToo = this.total(code, (uses) => uses.requests[other]) > 0;
      if (this.layout[key].includes(code)) {
        evidence.add(id, tdsp, 'agrees', requests[hold]);
        evidence.add(id, tdsp, leaving(code, 'a request about the other hold'), requests[other]);
      } else if (removals[hold] > 0 && !isForOtherToo && this.hasOwnCode(tdsp, other, hold)) {
        evidence.add(id, tdsp, joining(code), removals[hold]);
      }
    }
  }

  private hasOwnCode(tdsp: TdspRow, hold: HoldKind, other: HoldKind): boolean {
    const codes = [...(this.uses.get(tdsp)?.values() ?? [])];
    return codes.some(({ removals, requests }) => removals[hold] > 0 && requests[other] === 0);
  }
}
