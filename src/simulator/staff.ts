import type { Calendar } from '../market/calendar.js';
import { centralDate, centralInstant } from '../market/central-time.js';
import { addDays, minute, type Instant } from '../market/dates.js';

/** How the retailer works. Unless told otherwise, it takes payments and asks for reconnects at all hours. */
export interface Staffing {
  staffedOnWeekends?: boolean;
  deskHours?: readonly [from: string, to: string];
  reconnectDelayMinutes?: number;
  /** Whether its system sends a payment's reconnect, so that no clerk does. */
  isAutomatic?: boolean;
}

const backFromWeekendAt = '08:00';

/** When the retailer's people get round to things. */
export class Staff {
  constructor(
    private readonly calendar: Calendar,
    readonly staffing: Staffing,
  ) {}

  /** The first time from this on at which payments are taken and files are sent. */
  nextOpen(at: Instant): Instant {
    if (this.staffing.staffedOnWeekends !== false) return at;
    const date = centralDate(at);
    const opens = centralInstant(this.calendar.businessDayOnOrAfter(date), backFromWeekendAt);
    const isDayOff = !this.calendar.isBusinessDay(date) || !this.calendar.isBusinessDay(addDays(date, -1));
    return isDayOff ? Math.max(at, opens) : at;
  }

  /** When a reconnect that is called for at some time is asked for. */
  reconnectAt(calledForAt: Instant, usualWait: number): Instant {
    const { reconnectDelayMinutes = 0 } = this.staffing;
    return this.nextAtDesk(this.nextAtDesk(calledForAt) + usualWait + reconnectDelayMinutes * minute);
  }

  private nextAtDesk(from: Instant): Instant {
    const at = this.nextOpen(from);
    if (!this.staffing.deskHours) return at;
    const [[opens, closes], date] = [this.staffing.deskHours, centralDate(at)];
    if (at >= centralInstant(date, closes)) return this.nextAtDesk(centralInstant(addDays(date, 1), opens));
    return Math.max(at, centralInstant(date, opens));
  }
}
