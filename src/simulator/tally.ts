import type { Message } from '../edi/messages.js';
import { noticeActionCodes } from '../edi/notice.js';
import { actionCodes } from '../edi/order-request.js';
import { answerCodes } from '../edi/order-response.js';
import { compareText, hour, type Instant } from '../market/dates.js';
import type { Layout } from '../market/layout.js';
import type { Tdsp } from '../market/market.js';
import { isNonPayDisconnect } from '../market/purposes.js';
import type { SimulationReport, TdspReport } from './report.js';
import type { Office } from './tdsp/office.js';
import type { FieldEvent, WorkOrder } from './tdsp/records.js';

export function countEach(items: readonly string[]): Record<string, number> {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return Object.fromEntries([...counts].sort(([a], [b]) => compareText(a, b)));
}

export const outcomesOf = (orders: readonly WorkOrder[]): SimulationReport['outcomes'] =>
  countEach(orders.map(({ status }) => status));

function codesIn(message: Message, layout: Layout): string[] {
  if (message.type === '650_01') return [actionCodes[message.action]];
  if (message.type === '650_02') {
    return [answerCodes[message.answer], ...message.reasons.map(({ code }) => code)];
  }
  if (message.type !== '650_04') return [];
  return [noticeActionCodes(layout)[message.action]];
}

function spreadOf(spans: readonly number[]): TdspReport['hoursToPower'] {
  if (spans.length === 0) return null;
  const sorted = spans.toSorted((a, b) => a - b);
  const hoursAt = (share: number): number =>
    Math.round((10 * (sorted[Math.ceil(share * sorted.length) - 1] ?? 0)) / hour) / 10;
  return { customers: sorted.length, median: hoursAt(0.5), percentile95: hoursAt(0.95), longest: hoursAt(1) };
}

/** Counts what the report gives, as it happens. */
export class Tally {
  transactions = 0;
  declined = 0;
  readonly codes: SimulationReport['codes'] = {};
  /** By ESI ID, the first payment since the retailer last asked for a non-pay disconnect there. */
  readonly paidAt = new Map<string, Instant>();
  private readonly waits = new Map<WorkOrder, number>();

  constructor(private readonly layout: Layout) {}

  count(message: Message | null): void {
    this.transactions++;
    if (!message) return;
    for (const code of codesIn(message, this.layout)) {
      const counts = (this.codes[message.type] ??= {});
      counts[code] = (counts[code] ?? 0) + 1;
    }
  }

  hear({ kind, order }: FieldEvent, now: Instant): void {
    const paidAt = this.paidAt.get(order.meter.esiId);
    if (kind === 'restored' && paidAt !== undefined && isNonPayDisconnect(order.request.purpose)) {
      this.waits.set(order, now - paidAt);
    }
  }

  byTdsp(office: Office): TdspReport[] {
    const all = [...office.orders.values()];
    const reportOn = (tdsp: Tdsp): TdspReport => {
      const orders = all.filter((order) => order.tdsp === tdsp);
      const unrestored = orders.filter(
        (order) => order.meter.cutBy === order && isNonPayDisconnect(order.request.purpose),
      );
      return {
        name: tdsp.name,
        duns: tdsp.duns,
        orders: orders.length,
        outcomes: outcomesOf(orders),
        hoursToPower: spreadOf(orders.flatMap((order) => this.waits.get(order) ?? [])),
        stranded: orders.filter(({ hasStranded }) => hasStranded).length,
        paidAndStillOff: unrestored.filter(({ meter }) => this.paidAt.has(meter.esiId)).length,
      };
    };
    return [...new Set(all.map(({ tdsp }) => tdsp))]
      .map(reportOn)
      .sort((a, b) => b.orders - a.orders || compareText(a.name, b.name));
  }
}
