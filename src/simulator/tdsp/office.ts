import type { Answer, Notice, OrderResponse, Party, Reason } from '../../edi/messages.js';
import { foldToX12 } from '../../edi/x12/characters.js';
import { centralDate, centralTime } from '../../market/central-time.js';
import { countyKey } from '../../market/counties.js';
import type { IsoDate } from '../../market/dates.js';
import type { Market, Tdsp } from '../../market/market.js';
import type { Agenda } from '../agenda.js';
import type { Random } from '../random.js';
import type { Mailroom } from './mailroom.js';
import type { FieldEvent, Meter, WorkOrder } from './records.js';
import type { CountyMoratorium } from './weather.js';

/** As much of a request as an answer needs. */
interface Asked {
  reference: string;
  retailer: Party;
  purpose: string | null;
  esiId: string | null;
}

const longestReasonText = 80;

/** The TDSPs' own truth about every meter and order, and their means of telling the retailer. */
export class Office {
  readonly meters = new Map<string, Meter>();
  /** By the original's reference. */
  readonly orders = new Map<string, WorkOrder>();
  readonly moratoriums: CountyMoratorium[] = [];
  readonly listeners: ((event: FieldEvent) => void)[] = [];

  /** @param retailer - Who hears of what no request asked for. */
  constructor(
    readonly market: Market,
    readonly agenda: Agenda,
    readonly random: Random,
    readonly mailroom: Mailroom,
    readonly retailer: Party,
  ) {}

  /** A premise that is new to the TDSP has its power on, a remote meter and no hold. */
  meterAt(esiId: string, tdsp: Tdsp): Meter {
    const meter = this.meters.get(esiId) ?? {
      esiId,
      tdsp,
      county: null,
      isRemote: true,
      backlogDays: 0,
      obstacle: null,
      newCustomerOn: null,
      cutBy: null,
      isCutByTdsp: false,
      isOffForMoveOut: false,
      isHeld: false,
      isHoldInDoubt: false,
      lastTouchedAt: -Infinity,
      powerOrders: [],
    };
    this.meters.set(esiId, meter);
    return meter;
  }

  announce(kind: FieldEvent['kind'], order: WorkOrder): void {
    for (const listener of this.listeners) listener({ kind, order });
  }

  isUnderMoratorium({ county }: Meter, date: IsoDate): boolean {
    return this.moratoriums.some(
      (one) => county && one.from <= date && date <= one.to && countyKey(one.county) === countyKey(county),
    );
  }

  /** Sends the 650_02 for one request. */
  answer(tdsp: Tdsp, asked: Asked, answer: Answer, reason: Reason | null, order?: WorkOrder): void {
    const doneAt = order?.completedAt ?? null;
    const text = reason?.text ? foldToX12(reason.text).text.slice(0, longestReasonText).trim() : null;
    const response: OrderResponse = {
      type: '650_02',
      ...this.mailroom.header('A', tdsp, asked.retailer),
      answer,
      cites: asked.reference,
      purpose: asked.purpose,
      esiId: asked.esiId,
      reasons: reason ? [{ code: reason.code, text }] : [],
      serviceOrderNumber: order?.serviceOrderNumber ?? null,
      completedDate: doneAt === null ? null : centralDate(doneAt),
      completedTime: doneAt === null ? null : centralTime(doneAt),
      meter: null,
      meterReadDate: doneAt !== null && asked.purpose?.startsWith('RD') ? centralDate(doneAt) : null,
      comments: null,
    };
    this.mailroom.post(tdsp, asked.retailer.duns, response);
  }

  giveNotice(meter: Meter, action: Notice['action']): void {
    const { esiId, tdsp } = meter;
    if (action !== 'suspend') meter.isCutByTdsp = action === 'terminate';
    const { mailroom, retailer } = this;
    const header = mailroom.header('N', tdsp, retailer);
    mailroom.post(tdsp, retailer.duns, { type: '650_04', ...header, action, esiId, reason: null });
  }

  /** Sets or lifts a switch hold, and reports it in an 814_20. */
  setHold(meter: Meter, switchHold: boolean, retailer = this.retailer): void {
    const { esiId, tdsp } = meter;
    const header = this.mailroom.header('U', tdsp, retailer);
    meter.isHeld = switchHold;
    this.mailroom.post(tdsp, retailer.duns, {
      type: '814_20',
      ...header,
      esiId,
      switchHold,
      switchHoldCode: null,
    });
  }

  restorePower(meter: Meter): void {
    const { cutBy } = meter;
    meter.cutBy = null;
    meter.isCutByTdsp = false;
    meter.isOffForMoveOut = false;
    if (cutBy) this.announce('restored', cutBy);
  }
}
