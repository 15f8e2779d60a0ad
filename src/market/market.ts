import { Calendar } from './calendar.js';
import { rejectReasons, unexecutableReasons } from './codes.js';
import { cached } from './dates.js';
import { defaultLayout, type Layout } from './layout.js';
import { lookUp } from './purposes.js';
import { baseDuns, tdspProfiles, unlistedTdsp, type TdspProfile } from './tdsps.js';

/** The lengths of the market's deadlines, and how they are counted. */
export interface Deadlines {
  /** Business days from its requested date until a non-pay disconnect is overdue. */
  overdueBusinessDays: number;
  /** Hours that a TDSP has to reconnect. */
  reconnectHours: number;
  /** Hours that a TDSP has to reconnect prepaid service. */
  prepaidReconnectHours: number;
  /** Hours after which a reconnect at a remotely switched meter is a warning. */
  remoteReconnectHours: number;
  /** The hour after which a same-day, weekend or holiday reconnect has until the end of the next day. */
  sameDayCutoffHour: number;
  /** The hour after which a standard reconnect has until the end of the next business day. */
  standardCutoffHour: number;
  /** Hours from a request until its 997 is missing, where those are expected. */
  acknowledgementHours: number;
  /** Days before a non-pay disconnect in which a payment still counts against it. */
  recentPaymentDays: number;
  /** Business days from its requested date until a response is missing. */
  responseBusinessDays: number;
  /** The same, for a meter test. */
  meterTestResponseBusinessDays: number;
  /** Business days from a switch-hold request until its 814_20 is missing. */
  holdConfirmationBusinessDays: number;
  /** Business days from a termination notice until the move-out is due. */
  moveOutBusinessDays: number;
  /** Business days until a registration's answer is missing. */
  registrationAnswerBusinessDays: number;
  /** Business days from its scheduled date until its meter read is missing. */
  registrationReadBusinessDays: number;
  /** Business hours that even an urgent move-in is given for its answer. */
  moveInAnswerBusinessHours: number;
  /** Days by which a recorded move and a meter read may differ, and still be one move. */
  sameMoveDays: number;
  /** Calendar days from an invoice until it may fall due. */
  invoiceDueDays: number;
  /** Business days from an invoice's cancel until its replacement is missing. */
  replacementBusinessDays: number;
  /** Business days from a replacement until the cancel of its original is missing. */
  cancelBusinessDays: number;
  /** Business days from an invoice in which it can be rejected. */
  rejectBusinessDays: number;
  /** Whether a count that starts on a day off takes the next business day as day 0. */
  countFromBusinessDay: boolean;
  /** Whether a plan paid off after 22:00 or on a day off counts as paid on the next business day. */
  latePayoffCountsNextDay: boolean;
}

export const defaultDeadlines: Deadlines = {
  overdueBusinessDays: 3,
  reconnectHours: 48,
  prepaidReconnectHours: 1,
  remoteReconnectHours: 2,
  sameDayCutoffHour: 17,
  standardCutoffHour: 14,
  acknowledgementHours: 24,
  recentPaymentDays: 10,
  responseBusinessDays: 5,
  meterTestResponseBusinessDays: 10,
  holdConfirmationBusinessDays: 2,
  moveOutBusinessDays: 10,
  registrationAnswerBusinessDays: 4,
  registrationReadBusinessDays: 6,
  moveInAnswerBusinessHours: 2,
  sameMoveDays: 7,
  invoiceDueDays: 35,
  replacementBusinessDays: 1,
  cancelBusinessDays: 5,
  rejectBusinessDays: 5,
  countFromBusinessDay: true,
  latePayoffCountsNextDay: true,
};

/** A retailer's corrections to the market's facts. */
export interface MarketSettings {
  /** Dates that replace the market's holidays, for the years that they name. */
  holidays?: string[];
  /** Changes to a TDSP's profile, or a new TDSP, by DUNS. */
  tdsps?: Record<string, Partial<TdspProfile>>;
  deadlines?: Partial<Deadlines>;
  layout?: Partial<Layout>;
  /** What further reject and unexecutable codes mean. */
  reasons?: Record<string, string>;
}

export interface Tdsp extends TdspProfile {
  calendar: Calendar;
}

/** The market's facts with a retailer's settings laid over them. */
export class Market {
  readonly deadlines: Deadlines;
  readonly layout: Layout;
  readonly reasons: Readonly<Record<string, string>>;
  /** The market's own, by which a retailer's deadlines are counted. */
  readonly calendar: Calendar;
  readonly tdsps: readonly Tdsp[];
  /** Finds a TDSP by its DUNS, with or without the suffix. An unlisted one follows the guide. */
  readonly tdsp: (duns: string) => Tdsp;

  constructor(settings: MarketSettings = {}) {
    this.deadlines = { ...defaultDeadlines, ...settings.deadlines };
    this.layout = { ...defaultLayout, ...settings.layout };
    this.reasons = { ...rejectReasons, ...unexecutableReasons, ...settings.reasons };
    this.calendar = new Calendar([settings.holidays ?? []], this.deadlines.countFromBusinessDay);

    const unlisted = (duns: string): TdspProfile => ({ ...unlistedTdsp, name: `TDSP ${duns}`, duns });
    const withCalendar = (profile: TdspProfile): Tdsp => ({
      ...profile,
      calendar: new Calendar(
        [profile.holidays ?? [], settings.holidays ?? []],
        this.deadlines.countFromBusinessDay,
      ),
    });
    const profiles = new Map(tdspProfiles.map((profile) => [baseDuns(profile.duns), profile]));
    for (const [duns, changes] of Object.entries(settings.tdsps ?? {})) {
      const known = profiles.get(baseDuns(duns)) ?? unlisted(duns);
      const priorities = { ...known.priorities, ...changes.priorities };
      profiles.set(baseDuns(duns), { ...known, ...changes, priorities });
    }
    this.tdsps = [...profiles.values()].map(withCalendar);
    this.tdsp = cached(
      (duns) =>
        this.tdsps.find((tdsp) => baseDuns(tdsp.duns) === baseDuns(duns)) ?? withCalendar(unlisted(duns)),
    );
  }

  /** "RWD reconnect without a disconnect". The TDSP's own text goes before ours. */
  describeReasons(reasons: readonly { code: string; text: string | null }[]): string {
    return reasons
      .map(({ code, text }) => [code, text ?? lookUp(this.reasons, code)].filter(Boolean).join(' '))
      .join('; ');
  }

  tdspServing(esiId: string): Tdsp | undefined {
    return this.tdsps.find((tdsp) => tdsp.esiIdPrefixes.some((prefix) => esiId.startsWith(prefix)));
  }

  tdspNamed(name: string): Tdsp | undefined {
    const letters = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, '');
    return this.tdsps.find((tdsp) => letters(tdsp.name) === letters(name));
  }
}
