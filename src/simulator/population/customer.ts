import type { PremiseFact } from '../../rules/facts/read-fact.js';
import type { ServiceRequest } from '../../rules/requests/types.js';
import { centralDate, formatInstant } from '../../market/central-time.js';
import { addDays, hour, minute, type Instant, type IsoDate } from '../../market/dates.js';
import type { PurposeCode } from '../../market/purposes.js';
import type { Task } from '../agenda.js';
import type { BackOffice } from '../back-office.js';
import type { Random } from '../random.js';
import { sampleCustomer } from '../sample-customer.js';
import type { Office } from '../tdsp/office.js';
import type { FieldEvent, Meter } from '../tdsp/records.js';

/** What the customers share. */
export interface Town {
  backOffice: BackOffice;
  random: Random;
  /** What to do when something happens to an order, by the event's kind and the order's reference. */
  watchers: Map<string, Task>;
  /** How often a disconnect has Friday flag Y, which only a retailer with weekend staff will send. */
  fridayShare?: number;
  onPayment?: (payment: Payment) => void;
}

/** A payment, when it was really made. */
export interface Payment {
  meter: Meter;
  /** The reference of the disconnect that it answers. */
  disconnect: string;
  at: Instant;
  prepaid: boolean;
}

/** An order that the retailer agreed to send. */
export interface Placed {
  reference: string;
  purpose: PurposeCode;
}

const mostCalls = 3;

/** A customer, and the retailer's clerks who act for them. They see the lights and the crews, and no book. */
export class Customer {
  readonly random: Random;
  readonly office: Office;

  constructor(
    private readonly town: Town,
    readonly meter: Meter,
    month = 0,
  ) {
    this.random = town.random.of(meter.esiId, month);
    this.office = town.backOffice.world.office;
  }

  get today(): IsoDate {
    return centralDate(this.office.agenda.now);
  }

  inBusinessDays(count: number): IsoDate {
    return this.meter.tdsp.calendar.addBusinessDays(this.today, count);
  }

  afterHours(least: number, most: number, task: Task): void {
    this.office.agenda.after(this.random.minutes(least * 60, most * 60), task);
  }

  when(kind: FieldEvent['kind'], order: Placed | null, task: Task): void {
    if (order) this.town.watchers.set(`${kind} ${order.reference}`, task);
  }

  /** On a day with no staff, it waits to be recorded. */
  record(kind: PremiseFact['kind'], prepaid = false): Promise<void> {
    const [{ agenda }, { backOffice }] = [this.office, this.town];
    const fact = {
      kind,
      esiId: this.meter.esiId,
      at: formatInstant(agenda.now),
      ...(prepaid && { prepaid }),
    };
    const isPayment = kind === 'payment' || kind === 'planPaid';
    return agenda.atOrNow(isPayment ? backOffice.staff.nextOpen(agenda.now) : agenda.now, () =>
      backOffice.record(fact),
    );
  }

  /** @param heldUpHours - Sends it by itself, and holds it up on the link. */
  async ask(purpose: PurposeCode, more: object = {}, heldUpHours = 0): Promise<Placed | null> {
    const { backOffice } = this.town;
    const { esiId, county } = this.meter;
    const request = { ...sampleCustomer, purpose, esiId, county, requestedDate: this.today, ...more };
    if (heldUpHours > 0) await backOffice.send();
    const { reference } = await backOffice.request(request as ServiceRequest);
    if (heldUpHours > 0) await backOffice.send(heldUpHours * hour);
    return reference === null ? null : { reference, purpose };
  }

  async amend(action: 'change' | 'cancel', order: Placed | null, more: object = {}): Promise<void> {
    const request = { action, ...order, esiId: this.meter.esiId, ...more };
    if (order) await this.town.backOffice.request(request as ServiceRequest);
  }

  /** Asks for a non-pay disconnect on the first day, from so many business days on, that has staff the day after. */
  missPayment(
    noticeDays: number,
    { purpose = 'DC001', heldUpHours = 0 }: { purpose?: PurposeCode; heldUpHours?: number } = {},
  ): Promise<Placed | null> {
    const { calendar } = this.meter.tdsp;
    let requestedDate = this.inBusinessDays(noticeDays);
    while (!calendar.isBusinessDay(addDays(requestedDate, 1))) {
      requestedDate = calendar.nextBusinessDay(requestedDate);
    }
    const location = this.random.chance(0.05) ? 'PDL' : 'MTR';
    return this.ask(
      purpose,
      { requestedDate, location, fridayAuthorized: this.random.chance(this.town.fridayShare ?? 0.3) },
      heldUpHours,
    );
  }

  /** Pays, which gets a reconnect sent. Left in the dark all the same, the customer calls for another. */
  async pay(disconnect: Placed | null, { prepaid = false, reconnects = 1 } = {}): Promise<void> {
    if (!disconnect) return;
    const { reference } = disconnect;
    const priority = prepaid ? 'prepaid' : this.random.chance(0.05) ? 'sameDay' : 'standard';
    const reconnect = (): Promise<unknown> =>
      this.ask(disconnect.purpose === 'DC005' ? 'RC005' : 'RC001', { reference, priority });
    const [{ agenda }, { staff }] = [this.office, this.town.backOffice];
    const isOff = (): boolean => this.meter.cutBy?.request.reference === reference;
    const call = async (callsLeft: number): Promise<void> => {
      if (!isOff()) return;
      await agenda.atOrNow(staff.reconnectAt(agenda.now, 0), () => isOff() && reconnect());
      if (callsLeft > 1) this.afterHours(48, 60, () => call(callsLeft - 1));
    };
    this.town.onPayment?.({ meter: this.meter, disconnect: reference, at: agenda.now, prepaid });
    await this.record('payment', prepaid);
    agenda.at(staff.reconnectAt(agenda.now, prepaid ? minute : this.random.minutes(2, 30)), async () => {
      for (let sent = 0; sent < reconnects && !staff.staffing.isAutomatic; sent++) await reconnect();
    });
    if (this.meter.cutBy) this.afterHours(48, 60, () => call(mostCalls));
    else this.when('cut', disconnect, () => this.afterHours(2, 8, () => call(mostCalls)));
  }
}
