import type { RegistrationMessage, RegistrationType } from '../../edi/registration-messages.js';
import { centralDate, centralInstant, centralTime } from '../../market/central-time.js';
import { addDays, hour, laterDate, type IsoDate } from '../../market/dates.js';
import type { Agenda } from '../agenda.js';
import type { Random } from '../random.js';
import { scheduleNewCustomer } from '../tdsp/field.js';
import { fieldHours } from '../tdsp/practices.js';
import { other } from '../tdsp/records.js';
import type { World } from '../world.js';
import { Post } from './post.js';
import { isOpen, isOurs, type Application, type Registration, type RegistrationKind } from './records.js';

type Fields = Partial<RegistrationMessage>;
type Drop = 'rejected' | 'cancelled' | 'unexecutable';

const firstMessages: Record<RegistrationKind, RegistrationType> = {
  moveIn: '814_16',
  switch: '814_01',
  moveOut: '814_24',
  loss: '814_06',
  csaGain: '814_22',
};

/** What comes later than this is worked on the next business day. */
const lastCall = '15:00';
const mostBusinessDaysToRead = 3;

/** A stand-in for ERCOT, and for the TDSPs' part in a change of customer. The rates are made up, and high. */
export class Ercot {
  readonly registrations: Registration[] = [];
  private readonly post: Post;
  private readonly agenda: Agenda;
  private readonly random: Random;

  /** @param events - Gets a few words for each thing that happens. */
  constructor(
    private readonly world: World,
    private readonly events: string[],
  ) {
    this.post = new Post(world);
    this.agenda = world.agenda;
    this.random = world.random('ercot');
  }

  open(application: Application): Registration {
    const reference = this.random.reference();
    const told = { start: false, end: false };
    const order: Registration = { ...application, reference, status: 'inReview', appointment: 0, told };
    const type = firstMessages[order.kind];
    const onCopied = (): void => this.noteTold(order, 'start');
    this.registrations.push(order);
    if (isOurs(order)) {
      const requestedDate = order.kind === 'switch' && !order.isSelfSelected ? null : order.date;
      const onTaken = (): void => this.whileOpen(order, 0.5, 4, () => this.review(order));
      this.post.fromRetailer(order, type, { reference, cites: null, requestedDate }, { onTaken, onCopied });
    } else {
      this.schedule(order, order.date);
      this.post.fromErcot(order, type, { scheduledDate: order.date }, onCopied);
      this.haveSecondThoughts(order);
    }
    return order;
  }

  /** The retailer's 814_08. */
  askToCancel(order: Registration): void {
    const onTaken = (): void => {
      if (this.canAlter(order)) this.drop(order, 'cancelled', '814_09', { answer: 'accept' });
      else this.refuse(order, '814_09');
    };
    this.post.fromRetailer(order, '814_08', {}, { onTaken });
  }

  private get today(): IsoDate {
    return centralDate(this.agenda.now);
  }

  private canAlter(order: Registration): boolean {
    return isOpen(order) && this.today < order.date;
  }

  private whileOpen(order: Registration, leastHours: number, mostHours: number, task: () => void): void {
    this.agenda.after(this.random.minutes(leastHours * 60, mostHours * 60), () => isOpen(order) && task());
  }

  private review(order: Registration): void {
    const { random, post } = this;
    const answer = order.kind === 'moveOut' ? '814_25' : '814_05';
    const accept = (): void => {
      this.schedule(order, order.date);
      post.fromErcot(order, answer, { answer: 'accept', scheduledDate: order.date });
      this.haveSecondThoughts(order);
    };
    if (random.chance(0.06)) {
      const ercotsOwn = order.kind === 'switch' ? '814_02' : order.kind === 'moveIn' ? '814_17' : answer;
      const reasons = [other('The request is incomplete')];
      this.drop(order, 'rejected', random.pick([ercotsOwn, answer]), { answer: 'reject', reasons });
    } else if (order.kind === 'moveIn' && random.chance(0.12)) {
      this.events.push('permits required');
      post.fromErcot(order, '814_28', { answer: 'permitRequired' });
      this.whileOpen(order, 4, 96, accept);
    } else accept();
  }

  /** Now and then a scheduled order is cancelled or moved, by the retailer or by ERCOT. */
  private haveSecondThoughts(order: Registration): void {
    const { random } = this;
    const isByUs = isOurs(order) && random.chance(0.7);
    const hasChosenDate = order.kind !== 'switch' || order.isSelfSelected;
    if (!random.chance(0.25)) return;
    this.whileOpen(order, 1, 24, () => {
      if (!isByUs && !this.canAlter(order)) return;
      if (hasChosenDate && random.chance(0.65)) this.changeDate(order, isByUs);
      else if (isByUs) this.askToCancel(order);
      else this.drop(order, 'cancelled', '814_08', {});
    });
  }

  private changeDate(order: Registration, isByUs: boolean): void {
    const { post, agenda } = this;
    const requestedDate = order.meter.tdsp.calendar.addBusinessDays(this.today, this.random.between(1, 5));
    const iteration = `${this.today}${centralTime(agenda.now)}`.replace(/\D/g, '');
    const change = (type: RegistrationType, answer: Fields['answer']): void => {
      this.events.push('dates changed');
      this.schedule(order, requestedDate);
      post.fromErcot(order, type, { answer, iteration, scheduledDate: order.date });
      this.haveSecondThoughts(order);
    };
    if (!isByUs) return change('814_12', null);
    const onTaken = (): void =>
      this.canAlter(order) ? change('814_13', 'accept') : this.refuse(order, '814_13', { iteration });
    post.fromRetailer(order, '814_12', { iteration, requestedDate }, { onTaken });
  }

  private refuse(order: Registration, type: RegistrationType, fields: Fields = {}): void {
    this.events.push('cancels and changes refused');
    this.post.fromErcot(order, type, { answer: 'reject', reasons: [other('It is too late')], ...fields });
  }

  /** Books the work for the first business day that can be had, from a date on. */
  private schedule(order: Registration, date: IsoDate): void {
    const { agenda, random, today } = this;
    const { meter } = order;
    const earliest = centralTime(agenda.now) < lastCall ? today : addDays(today, 1);
    const appointment = ++order.appointment;
    order.date = meter.tdsp.calendar.businessDayOnOrAfter(laterDate(date, earliest));
    order.status = 'scheduled';
    if (order.kind !== 'moveOut') scheduleNewCustomer(this.world.office, meter, order.date);
    const visitAt = centralInstant(order.date, fieldHours[0]) + random.minutes(0, 10 * 60);
    agenda.at(Math.max(visitAt, agenda.now + hour), () => {
      if (isOpen(order) && order.appointment === appointment) this.work(order);
    });
  }

  private work(order: Registration): void {
    const { agenda, random } = this;
    if (random.chance(0.05)) {
      const reasons = [{ code: 'T018', text: 'No access to the meter' }];
      return this.drop(order, 'unexecutable', '814_28', { answer: 'unexecutable', reasons });
    }
    const daysLate = random.between(0, mostBusinessDaysToRead);
    const sentOn = daysLate ? order.meter.tdsp.calendar.addBusinessDays(order.date, daysLate) : order.date;
    order.status = 'completed';
    order.onWorked();
    agenda.at(centralInstant(sentOn, fieldHours[1]) + random.minutes(0, 6 * 60), () =>
      this.post.read(order, order.date, () => this.noteTold(order, 'end')),
    );
  }

  private drop(order: Registration, status: Drop, type: RegistrationType, fields: Fields): void {
    order.status = status;
    if (order.kind !== 'moveOut') order.meter.newCustomerOn = null;
    this.events.push(`registrations ${status}`);
    this.post.fromErcot(order, type, fields, () => this.noteTold(order, 'end'));
    order.onDropped();
  }

  private noteTold(order: Registration, part: keyof Registration['told']): void {
    const { told } = order;
    told[part] = true;
    if (order.status === 'completed' && told.start && told.end) order.onTold();
  }
}
