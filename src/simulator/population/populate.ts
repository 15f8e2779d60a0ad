import { centralInstant } from '../../market/central-time.js';
import { addDays, hour, minute, weekday, type Instant, type IsoDate } from '../../market/dates.js';
import type { BackOffice } from '../back-office.js';
import { cycleDays } from '../billing/biller.js';
import { practicesOf } from '../tdsp/practices.js';
import type { Meter } from '../tdsp/records.js';
import { Customer, type Town } from './customer.js';
import { coldCounty, installMeters } from './meters.js';
import { billingStories, stories, type Story } from './stories.js';

export interface Size {
  premises: number;
  days: number;
  start: IsoDate;
}

const tuesday = 2;
/** An evening's bills leave in runs, a quarter of an hour apart, so that few are in memory at once. */
const billingRuns = { most: 20, leastSize: 100 };

/** Fills a world with premises, and puts what their customers will do on its agenda. */
export class Population {
  private readonly town: Town;

  constructor(
    backOffice: BackOffice,
    private readonly size: Size,
    habits: Pick<Town, 'fridayShare' | 'onPayment'> = {},
  ) {
    const { world } = backOffice;
    const watchers: Town['watchers'] = new Map();
    this.town = { backOffice, random: world.random('customers'), watchers, ...habits };
    world.office.listeners.push(({ kind, order }) => {
      const key = `${kind} ${order.request.reference}`;
      const task = watchers.get(key);
      watchers.delete(key);
      if (task) world.agenda.after(0, task);
    });
  }

  /** @param sample - What the customers do, if they are to be a fair sample. */
  settleIn(sample?: readonly Story[]): void {
    const { random, backOffice } = this.town;
    const { premises, days } = this.size;
    const meters = installMeters(backOffice.world.office, random, premises);
    // Otherwise the first premises act out each story once, so that no case is left to chance.
    const others = [...meters];
    for (const story of sample ? [] : stories) this.schedule(others.shift(), story, 0);
    this.scheduleColdSnap(others.shift(), others.shift());
    const extras = backOffice.world.biller ? billingStories : [];
    for (const story of extras) this.schedule(others.shift(), story, 0);
    const told = [...(sample ?? stories), ...extras];
    for (let firstDay = 0; firstDay < days; firstDay += cycleDays) {
      const share = Math.min(1, (days - firstDay) / cycleDays);
      for (const meter of firstDay === 0 ? others : meters) {
        let ticket = (1000 * random.next()) / share;
        this.schedule(
          meter,
          told.find(([perThousand]) => (ticket -= perThousand) < 0),
          firstDay,
        );
      }
    }
    if (backOffice.world.biller) this.scheduleBilling(meters);
  }

  /** A time in office hours, on a business day of the month that starts so many days in. */
  private officeTime({ tdsp }: Meter, firstDay: number): Instant {
    const { random } = this.town;
    const day = random.between(firstDay, Math.min(firstDay + cycleDays, this.size.days) - 1);
    const date = addDays(this.size.start, day);
    const earlier = tdsp.calendar.previousBusinessDay(addDays(date, 1));
    const workday = earlier >= this.size.start ? earlier : tdsp.calendar.nextBusinessDay(date);
    return centralInstant(workday, '08:00') + random.minutes(0, 9 * 60);
  }

  private schedule(meter: Meter | undefined, story: Story | undefined, firstDay: number): void {
    if (!meter || !story) return;
    const [, tell] = story;
    this.town.backOffice.world.agenda.at(this.officeTime(meter, firstDay), () =>
      tell(new Customer(this.town, meter, firstDay)),
    );
  }

  /** A moratorium that catches one disconnect on its way, and another before the retailer has heard of it. */
  private scheduleColdSnap(first: Meter | undefined, second: Meter | undefined): void {
    const { backOffice } = this.town;
    const { agenda, office } = backOffice.world;
    if (!first || !second) return;
    // The late one goes where it may be rejected, so that a run can show WTM as well as V001.
    const isFirstRejecting = practicesOf(first.tdsp).rejectsInMoratorium !== 'never';
    const [caught, late] = isFirstRejecting ? [second, first] : [first, second];
    const { calendar } = caught.tdsp;
    let from = addDays(this.size.start, 7);
    while (
      weekday(from) !== tuesday ||
      ![0, 1].every((days) => calendar.isBusinessDay(addDays(from, days)))
    ) {
      from = addDays(from, 1);
    }
    if (from >= addDays(this.size.start, this.size.days)) return;

    const moratorium = { county: coldCounty, from, to: addDays(from, 2) };
    const declaredAt = centralInstant(from, '06:00');
    const disconnect = (meter: Meter): Promise<unknown> =>
      new Customer(this.town, meter).ask('DC001', { requestedDate: from });
    for (const meter of [caught, late]) Object.assign(meter, { county: coldCounty, backlogDays: 0 });
    agenda.at(declaredAt - 20 * hour, () => disconnect(caught));
    agenda.at(declaredAt, () => office.moratoriums.push(moratorium));
    agenda.at(declaredAt + 2 * hour, () => disconnect(late));
    agenda.at(declaredAt + 4 * hour, async () => {
      await backOffice.send();
      await backOffice.record({ kind: 'moratorium', ...moratorium });
    });
  }

  private scheduleBilling(meters: readonly Meter[]): void {
    const { agenda, biller } = this.town.backOffice.world;
    const runs = Math.min(billingRuns.most, Math.ceil(meters.length / cycleDays / billingRuns.leastSize));
    for (let day = 0; day < this.size.days; day++) {
      for (let run = 0; run < runs; run++) {
        agenda.at(centralInstant(addDays(this.size.start, day), '19:00') + run * 15 * minute, () => {
          const first = (day % cycleDays) + run * cycleDays;
          for (let index = first; index < meters.length; index += runs * cycleDays) {
            biller?.bill(meters[index] as Meter);
          }
        });
      }
    }
  }
}
