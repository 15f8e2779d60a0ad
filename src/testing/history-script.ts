import { centralDate, centralTime, midnightAfter } from '../market/central-time.js';
import { stoppedItsDisconnect } from '../market/codes.js';
import { hour, type IsoDate } from '../market/dates.js';
import { lookUp } from '../market/purposes.js';
import { exceptionsAt } from '../rules/exceptions/exception.js';
import { isAboutPower } from '../rules/exceptions/kinds.js';
import { premiseExceptions } from '../rules/alarms/premise-exceptions.js';
import type { PremiseRun } from '../rules/premise/premise-run.js';
import { summaryOf } from '../rules/premise/premise.js';
import { replayPremise, type ReplayItem } from '../rules/replay.js';
import { rulesFrom } from '../rules/settings.js';
import { transitionsTaken } from './models.js';
import { Script, type ScriptedOrder } from './script.js';

export interface HistoryMove {
  type: string;
  /** Why a reconnect failed. */
  code?: string;
}

const factKinds = {
  'payment.received': 'payment',
  'power.confirmed': 'energized',
  'customer.movedIn': 'movedIn',
  'customer.switchedIn': 'switchedIn',
  'customer.movedOut': 'movedOut',
  'customer.switchedAway': 'switchedAway',
} as const;

/** What can happen next in a history. */
export const historyMoves: readonly HistoryMove[] = [
  { type: 'disconnect.sent' },
  { type: 'disconnect.completed' },
  { type: 'disconnect.unworked' },
  { type: 'reconnect.sent' },
  { type: 'reconnect.completed' },
  { type: 'reconnect.failed', code: 'RWD' },
  { type: 'reconnect.failed', code: 'T019' },
  { type: 'reconnect.failed', code: stoppedItsDisconnect },
  { type: 'deadline.passed' },
  ...Object.keys(factKinds).map((type) => ({ type })),
];

const isOpen = (order: ScriptedOrder | undefined): boolean => order?.state.status === 'pending';

/** A script of one premise's history, whose orders go one at a time. What it expects comes from the machines. */
export class HistoryScript extends Script {
  private disconnect: ScriptedOrder | undefined;
  private reconnect: ScriptedOrder | undefined;
  private arrivedOn: IsoDate | undefined;
  private readonly items: ReplayItem[] = [];
  private known: PremiseRun | undefined;

  constructor(serial: number) {
    super(serial);
    this.topics.add('histories');
  }

  /** Where the steps so far leave the premise's machines. */
  get run(): PremiseRun {
    return (this.known ??= replayPremise(rulesFrom('{}'), this.items, this.esiId));
  }

  allows({ type }: HistoryMove): boolean {
    const { disconnect, reconnect } = this;
    if (type === 'disconnect.sent') return !isOpen(disconnect) && !isOpen(reconnect);
    if (type.startsWith('disconnect')) return isOpen(disconnect);
    if (type === 'reconnect.sent') return !isOpen(reconnect);
    return type.startsWith('reconnect') || type === 'deadline.passed' ? isOpen(reconnect) : true;
  }

  happen({ type, code }: HistoryMove): void {
    const kind = lookUp(factKinds, type);
    const order = type.startsWith('disconnect') ? this.disconnect : this.reconnect;
    // On one date, a departure is taken to come before an arrival.
    if ((kind === 'movedOut' || kind === 'switchedAway') && this.arrivedOn === centralDate(this.now)) {
      this.now = midnightAfter(this.arrivedOn) + 8 * hour;
    }
    if (kind === 'movedIn' || kind === 'switchedIn') this.arrivedOn = centralDate(this.now);
    const time = centralTime(this.now);
    if (kind) this.record(kind);
    else if (type === 'disconnect.sent') this.disconnect = this.open('DC001');
    else if (type === 'reconnect.sent') {
      this.reconnect = this.open('RC001', {
        cites: this.disconnect?.request.reference ?? `OLD${this.serial}N${this.steps.length}`,
      });
    } else if (type === 'deadline.passed') this.wait(49 * hour, "The TDSP's 48 hours to reconnect pass.");
    else if (order && type.endsWith('completed')) this.send(order, 'response.complete');
    else if (order) this.send(order, code === 'RWD' ? 'response.reject' : 'response.unexecutable', code);

    const { fact, parcel } = this.steps.at(-1) ?? {};
    const message = parcel?.messages[0];
    // A back end reads the time from the envelope.
    const item = fact ?? (message && 'time' in message ? { ...message, time } : null);
    if (item) this.items.push(item);
    this.known = undefined;
  }

  /** Says what is expected of the premise after the last step, and gives that. */
  expectOfPremise(): NonNullable<Script['premises'][number]> {
    const step = this.steps.at(-1);
    const now = step ? Date.parse(step.at) : this.now;
    const { esiId, disconnected, power, powerOwed } = summaryOf(this.run, now);
    const kinds = exceptionsAt(premiseExceptions(this.run), now).map(({ kind }) => kind);
    const exceptions = [...new Set(kinds)].filter(isAboutPower).sort();
    const premise = {
      esiId,
      disconnected,
      stranded: exceptions.includes('stranded'),
      power,
      powerOwed,
      exceptions,
    };
    if (step?.expected) step.expected.premises = [premise];
    return premise;
  }

  override transitions(): string[] {
    const heard = [...this.run.disconnects.byOrder.values()].map((one) => one.heard);
    return [
      ...super.transitions(),
      ...heard.flatMap((events) => [
        ...transitionsTaken('pair', events),
        ...transitionsTaken('owed', events),
      ]),
    ];
  }
}
