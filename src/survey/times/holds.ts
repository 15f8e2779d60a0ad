import { valueAt } from '../../edi/elements.js';
import type { OrderRequest, OrderResponse, PremiseUpdate } from '../../edi/messages.js';
import { addDays } from '../../market/dates.js';
import type { Layout } from '../../market/layout.js';
import { holdOf, holdRequestedBy, type HoldKind } from '../../market/purposes.js';
import type { Evidence } from '../evidence.js';
import { isPlainlyHoldCode } from '../layout/premise-updates.js';
import { idOf, Sample } from '../sample.js';
import { shapes, withheld, type SeenSet } from '../seen-set.js';
import type { TdspRow } from '../tdsp-row.js';
import type { Durations } from './durations.js';
import { HoldCodes } from './hold-codes.js';
import { inOrder, type DatedMemo, type Matcher } from './matcher.js';

/** A hold's request, or the 650_02 that acknowledges or refuses it. */
interface HoldOrder extends DatedMemo {
  kind: 'request' | 'acknowledgement' | 'refusal';
  order: number;
  asksForHold: boolean;
  hold: HoldKind;
}

interface Update extends DatedMemo {
  kind: 'update';
  tdsp: TdspRow;
  code: string | null;
  /** With no code, the qualifiers of the unread REFs that could hold one. */
  qualifiers: string[];
}

/** An 814_20 that comes later than this after a request is taken to have another cause. */
const longestWaitDays = 30;
const mostQualifiers = 5;

/** Matches each switch-hold request to the next 814_20 at its premise, which cites nothing. */
export class Holds implements Matcher {
  private readonly sample: Sample<HoldOrder | Update>;
  private readonly codes: HoldCodes;

  constructor(layout: Layout, capacity: number) {
    this.sample = new Sample(capacity);
    this.codes = new HoldCodes(layout);
  }

  get sampledOneIn(): Record<string, number> {
    return { holds: this.sample.oneIn };
  }

  see(seen: SeenSet): void {
    const { message } = seen;
    if (message?.type === '814_20') this.seeUpdate(seen, message);
    else if (message?.type === '650_02' || (message?.type === '650_01' && message.action === 'original')) {
      this.seeOrder(message);
    }
  }

  conclude(evidence: Evidence, durations: Durations): void {
    for (const group of this.sample.groups()) {
      const memos = inOrder(group);
      const updates = memos.filter((memo) => memo.kind === 'update');
      const orders = standing(memos.filter((memo) => memo.kind !== 'update'));
      for (const order of orders) {
        const last = addDays(order.date, longestWaitDays);
        const following = updates.filter(({ date }) => date >= order.date && date <= last);
        const update = following.find(({ code }) => code !== null) ?? following[0];
        const isBetween = (other: HoldOrder): boolean =>
          other !== order && other.date >= order.date && other.date <= (update?.date ?? '');
        if (update && !orders.some(isBetween)) this.pair(evidence, durations, order, update);
      }
    }
    this.codes.conclude(evidence);
  }

  private pair(evidence: Evidence, durations: Durations, order: HoldOrder, update: Update): void {
    const { tdsp, code, qualifiers } = update;
    if (code === null) {
      const rivals = qualifiers.map((value) => ({ found: `REF*${value}`, value }));
      return evidence.add('layout.switchHold', tdsp, rivals);
    }
    this.codes.follows(tdsp, code, order.asksForHold, order.hold);
    if (order.kind === 'request') {
      durations.addDays('holdConfirmationBusinessDays', tdsp, order.date, update.date);
    }
  }

  private seeOrder(message: OrderRequest | OrderResponse): void {
    const { purpose, esiId, date } = message;
    const [asksForHold, hold] = [holdRequestedBy(purpose ?? ''), holdOf(purpose ?? '')];
    if (asksForHold === null || hold === null || esiId === null) return;
    const isRequest = message.type === '650_01';
    const kind = isRequest ? 'request' : message.answer === 'complete' ? 'acknowledgement' : 'refusal';
    const reference = isRequest ? message.reference : message.cites;
    const [id, order] = [idOf(kind, reference), idOf(reference)];
    this.sample.add(idOf(esiId), { kind, id, at: null, date, order, asksForHold, hold });
  }

  private seeUpdate(seen: SeenSet, { esiId, reference, date, switchHoldCode }: PremiseUpdate): void {
    const { tdsp, layout } = seen;
    const listed = [...layout.held, ...layout.notHeld].find((one) => one === switchHoldCode);
    const code = switchHoldCode === null ? null : (listed ?? seen.code(switchHoldCode) ?? withheld);
    const qualifiers = code === null ? possibleHolds(seen) : [];
    if (code !== null) this.codes.count(tdsp, code);
    else if (qualifiers.length === 0) return;
    const id = idOf(reference, date);
    this.sample.add(idOf(esiId), { kind: 'update', id, at: seen.sentAt, date, tdsp, code, qualifiers });
  }
}

/** One memo for each order that was not refused: its request, or else its acknowledgement. */
function standing(memos: readonly HoldOrder[]): HoldOrder[] {
  const has = (order: number, kind: HoldOrder['kind']): boolean =>
    memos.some((memo) => memo.order === order && memo.kind === kind);
  return memos.filter(
    ({ order, kind }) => !has(order, 'refusal') && (kind === 'request' || !has(order, 'request')),
  );
}

function possibleHolds(seen: SeenSet): string[] {
  const refs = seen.unread.filter((one) => one[0] === 'REF' && shapes.short.test(valueAt(one, 2) ?? ''));
  // The layout's own check has counted a set in which a known code gives the place away.
  if (refs.some((ref) => isPlainlyHoldCode(valueAt(ref, 2), seen.layout))) return [];
  return refs.slice(0, mostQualifiers).flatMap((ref) => seen.code(valueAt(ref, 1)) ?? []);
}
