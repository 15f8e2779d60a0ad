import type { Reason } from '../../edi/messages.js';
import type { RegistrationMessage } from '../../edi/registration-messages.js';
import { MachineState } from '../../machines/machine-state.js';
import type { RegistrationEvent, RegistrationStatus } from '../../machines/registration.js';
import { startOfDay } from '../../market/central-time.js';
import { compareText, type Instant, type IsoDate } from '../../market/dates.js';
import { mayBeSameParty } from '../../market/tdsps.js';
import { exactTimeOf, type Entry } from '../journal/entry.js';
import {
  byDate,
  eventOfEntry,
  isOfRegistration,
  kindOpenedBy,
  opensOrder,
  orderOf,
  readDateOf,
  sideOf,
  type OpeningEntry,
  type RegistrationEntry,
  type RegistrationKind,
} from './entries.js';

export interface RegistrationStep {
  entry: RegistrationEntry;
  event: RegistrationEvent['type'];
  /** Whether it changed the machine's state. */
  moved: boolean;
}

/** The order of one day's events. Two parties' clocks differ, so their times do not decide it. */
const orderInDay: readonly RegistrationEvent['type'][] = [
  'response.permitRequired',
  'response.scheduled',
  'change.requested',
  'change.rejected',
  'change.accepted',
  'change.imposed',
  'cancel.requested',
  'cancel.rejected',
  'cancel.accepted',
  'response.rejected',
  'cancel.imposed',
  'response.unexecutable',
  'meter.read',
];

type Waiting = Omit<RegistrationStep, 'moved'>;

/** One registration, run through its machine in an order that does not depend on arrival. */
export class RegistrationRun {
  state = MachineState.initial('registration');
  readonly steps: RegistrationStep[] = [];
  readonly kind: RegistrationKind;
  readonly reference: string;
  readonly retailer: string | null;

  /** @param entries - All of its own, with the one that opened it. */
  constructor(
    readonly opening: OpeningEntry,
    readonly entries: readonly RegistrationEntry[],
  ) {
    this.kind = kindOpenedBy(opening.content.type) ?? 'switch';
    this.reference = orderOf(opening) ?? '';
    this.retailer = opening.content.retailer?.duns ?? null;
    const waiting = entries
      .flatMap((entry): Waiting[] => {
        const event = eventOfEntry(entry);
        return event ? [{ entry, event }] : [];
      })
      .sort(
        (a, b) =>
          compareText(a.entry.content.date, b.entry.content.date) ||
          orderInDay.indexOf(a.event) - orderInDay.indexOf(b.event) ||
          byDate(a.entry, b.entry),
      );
    while (waiting.length > 0) this.take(waiting.splice(this.placeOfNext(waiting), 1));
  }

  get status(): RegistrationStatus {
    return this.state.status as RegistrationStatus;
  }

  /** A request is never later than its answer. What has no time is put at the start of its day. */
  get requestedAt(): Instant {
    const { opening, effectiveDate } = this;
    const at = exactTimeOf(opening) ?? startOfDay(opening.content.date);
    return effectiveDate === null ? at : Math.min(at, startOfDay(effectiveDate));
  }

  /** The step that last changed the state. */
  get lastMove(): RegistrationStep | undefined {
    return this.steps.findLast(({ moved }) => moved);
  }

  /** The read that stands. A cancelled one is a rebill, and gives way only to another. */
  get read(): RegistrationEntry | undefined {
    const reads = this.having('meter.read');
    const cancelled = this.entries.flatMap(({ content }) =>
      content.type === '867_03' && content.action === 'cancel' ? [content.cites] : [],
    );
    return reads.findLast(({ content }) => !cancelled.includes(content.reference)) ?? reads.at(-1);
  }

  get effectiveDate(): IsoDate | null {
    const { read } = this;
    return read ? readDateOf(read) : null;
  }

  get requestedDate(): IsoDate | null {
    const change = this.change;
    return change?.requestedDate ?? change?.scheduledDate ?? this.opening.content.requestedDate;
  }

  get scheduledDate(): IsoDate | null {
    const schedule = this.messages('response.scheduled').at(-1);
    if (!schedule) return null;
    const { change } = this;
    const changed = change && (change.scheduledDate ?? change.requestedDate);
    const given = schedule.scheduledDate ?? schedule.requestedDate;
    return (
      (change && change.date >= schedule.date ? (changed ?? given) : (given ?? changed)) ?? this.requestedDate
    );
  }

  /** The day on which it took effect, or is expected to. */
  get date(): IsoDate {
    return this.effectiveDate ?? this.scheduledDate ?? this.requestedDate ?? this.opening.content.date;
  }

  /** Why it ended, or is waiting for a permit. */
  get reasons(): Reason[] {
    const { lastMove, status, state } = this;
    const isExplained = state.hasTag('open') ? state.hasTag('permitRequired') : status !== 'completed';
    const content = lastMove?.entry.content;
    return isExplained && content && 'reasons' in content ? content.reasons : [];
  }

  /** Our cancel or change that has no answer yet. */
  get unansweredAmendment(): RegistrationEntry | undefined {
    if (this.status === 'cancelPending') return this.having('cancel.requested').at(-1);
    const last = this.steps.findLast(({ event }) => event.startsWith('change.'));
    return this.state.hasTag('open') && last?.event === 'change.requested' ? last.entry : undefined;
  }

  /** Of the accepted changes, the one with the latest iteration counter. */
  private get change(): RegistrationMessage | undefined {
    const asked = this.messages('change.requested');
    const withDate = (answer: RegistrationMessage): RegistrationMessage => {
      if (answer.requestedDate ?? answer.scheduledDate) return answer;
      const request =
        asked.find(({ iteration }) => iteration !== null && iteration === answer.iteration) ??
        asked.findLast(({ date }) => date <= answer.date);
      return request
        ? { ...request, date: answer.date, iteration: answer.iteration ?? request.iteration }
        : answer;
    };
    const counterOf = ({ iteration, date, time }: RegistrationMessage): string =>
      iteration ?? `${date}${time ?? ''}`.replace(/\D/g, '').padEnd(14, '0');
    return [...this.messages('change.accepted').map(withDate), ...this.messages('change.imposed')]
      .filter(({ requestedDate, scheduledDate }) => requestedDate ?? scheduledDate)
      .sort((a, b) => compareText(counterOf(a), counterOf(b)))
      .at(-1);
  }

  private having(event: RegistrationEvent['type']): RegistrationEntry[] {
    return this.steps.filter((step) => step.event === event).map(({ entry }) => entry);
  }

  private messages(event: RegistrationEvent['type']): RegistrationMessage[] {
    return this.having(event).flatMap(({ content }) => ('sender' in content ? [content] : []));
  }

  /** An 814_09 does not say which cancel it answers, so on one day it is for the cancel that is waiting. */
  private placeOfNext(waiting: readonly Waiting[]): number {
    const [first] = waiting;
    if (first?.event !== 'cancel.requested' || this.status !== 'cancelPending') return 0;
    const { date } = first.entry.content;
    return Math.max(
      0,
      waiting.findIndex(({ event, entry }) => event === 'cancel.rejected' && entry.content.date === date),
    );
  }

  private take(events: readonly Waiting[]): void {
    for (const { entry, event } of events) {
      const { next } = this.state.step(event);
      this.steps.push({ entry, event, moved: next !== this.state });
      this.state = next;
    }
  }
}

function belongsTo(opening: OpeningEntry, entry: RegistrationEntry): boolean {
  const [own, other] = [opening.content, entry.content];
  return (
    orderOf(entry) === orderOf(opening) &&
    (sideOf(other.type) ?? sideOf(own.type)) === sideOf(own.type) &&
    (!own.retailer || !other.retailer || mayBeSameParty(own.retailer.duns, other.retailer.duns))
  );
}

/** The registrations among some entries of one premise, and the entries whose first request is not there. */
export function registrationsIn(all: readonly Entry[]): {
  runs: RegistrationRun[];
  unmatched: RegistrationEntry[];
} {
  const entries = all.filter(isOfRegistration).sort(byDate);
  const runs: RegistrationRun[] = [];
  const matched = new Set<RegistrationEntry>();
  for (const opening of entries.filter(opensOrder)) {
    if (matched.has(opening)) continue;
    const own = entries.filter((entry) => belongsTo(opening, entry));
    for (const entry of own) matched.add(entry);
    runs.push(new RegistrationRun(opening, own));
  }
  return { runs, unmatched: entries.filter((entry) => !matched.has(entry)) };
}
