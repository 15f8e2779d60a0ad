import { MachineState } from '../machines/machine-state.js';
import type { AlarmTag, PremiseEvent } from '../machines/premise/events.js';
import { centralDate, midnightAfter } from '../market/central-time.js';
import { stoppedItsDisconnect } from '../market/codes.js';
import { hour, type IsoDate } from '../market/dates.js';
import { lookUp } from '../market/purposes.js';
import { transitionsTaken } from './models.js';
import { Script, type ScriptedOrder } from './script.js';

type Move = PremiseEvent & { code?: string };

const factKinds = {
  'payment.received': 'payment',
  'power.confirmed': 'energized',
  'customer.movedIn': 'movedIn',
  'customer.switchedIn': 'switchedIn',
  'customer.movedOut': 'movedOut',
  'customer.switchedAway': 'switchedAway',
} as const;

/** What can happen next in a history. */
export const historyMoves: readonly Move[] = [
  { type: 'disconnect.sent' },
  { type: 'disconnect.completed' },
  { type: 'disconnect.unworked' },
  { type: 'reconnect.sent' },
  { type: 'reconnect.completed' },
  { type: 'reconnect.failed', code: 'RWD' },
  { type: 'reconnect.failed', code: 'T019' },
  { type: 'reconnect.failed', code: stoppedItsDisconnect },
  { type: 'deadline.passed' },
  ...Object.keys(factKinds).map((type) => ({ type }) as Move),
];

const alarms: readonly AlarmTag[] = [
  'disconnectBarred',
  'disconnectStillLive',
  'paidAfterMoveOut',
  'reconnectDue',
  'reconnectFailed',
  'reconnectLate',
  'stranded',
];

/** The kinds of exception that a history's expectations speak of. */
export const isAlarm = (kind: string): boolean => alarms.includes(kind as AlarmTag);

/** Where a history stands: the premise machine, and what the next move needs to know. Its orders go one at a time. */
export class HistoryPoint {
  constructor(
    readonly state = MachineState.initial('premise'),
    readonly known = {
      disconnect: 'none' as 'none' | 'open' | 'answered',
      isReconnectOpen: false,
      hasPaid: false,
    },
  ) {}

  allows({ type }: Move): boolean {
    const { state, known } = this;
    if (type === 'disconnect.sent') return !state.hasTag('disconnectPending') && !known.isReconnectOpen;
    if (type.startsWith('disconnect')) return known.disconnect === 'open';
    if (type === 'reconnect.sent') return !known.isReconnectOpen;
    if (type.startsWith('reconnect')) return known.isReconnectOpen;
    return type !== 'deadline.passed' || state.hasTag('reconnectSent');
  }

  /** The move with what the machine must be told of it. */
  eventOf(move: Move): PremiseEvent {
    if (move.type === 'disconnect.sent') return { ...move, afterPayment: this.known.hasPaid };
    return move.type.startsWith('reconnect')
      ? ({ ...move, disconnectKnown: this.known.disconnect !== 'none' } as PremiseEvent)
      : move;
  }

  after(move: Move): HistoryPoint {
    const known = { ...this.known };
    const [subject, verb] = move.type.split('.');
    if (subject === 'disconnect') known.disconnect = verb === 'sent' ? 'open' : 'answered';
    if (subject === 'reconnect') known.isReconnectOpen = verb === 'sent';
    if (subject === 'payment') known.hasPaid = true;
    const state = this.state.step(this.eventOf(move)).next;
    if (subject === 'customer' && !(this.state.hasTag('gone') && state.hasTag('gone'))) known.hasPaid = false;
    return new HistoryPoint(state, known);
  }
}

/** A script of one premise's history. What it expects comes from the premise machine alone. */
export class HistoryScript extends Script {
  private point = new HistoryPoint();
  private readonly events: PremiseEvent[] = [];
  private disconnect: ScriptedOrder | undefined;
  private reconnect: ScriptedOrder | undefined;
  private arrivedOn: IsoDate | undefined;

  constructor(serial: number) {
    super(serial);
    this.topics.add('histories');
  }

  happen(given: Move): void {
    const move = this.withTime(given);
    const { type, code } = move;
    this.events.push(this.point.eventOf(move));
    const { state } = (this.point = this.point.after(move));
    const power = state.hasTag('off') ? 'off' : state.hasTag('mayBeOff') ? 'mayBeOff' : 'on';
    const exceptions = alarms.filter((tag) => state.hasTag(tag));
    const { esiId } = this;
    this.premises = [
      {
        esiId,
        disconnected: power === 'off',
        stranded: state.hasTag('stranded'),
        power,
        powerOwed: state.hasTag('owed'),
        exceptions,
      },
    ];

    const kind = lookUp(factKinds, type);
    const order = type.startsWith('disconnect') ? this.disconnect : this.reconnect;
    if (kind === 'movedOut' || kind === 'switchedAway') this.leaveDayOfArrival();
    if (kind === 'movedIn' || kind === 'switchedIn') this.arrivedOn = centralDate(this.now);
    if (kind) this.record(kind);
    else if (type === 'disconnect.sent') this.disconnect = this.open('DC001');
    else if (type === 'reconnect.sent') {
      this.reconnect = this.open('RC001', {
        cites: this.disconnect?.request.reference ?? `OLD${this.serial}N${this.steps.length}`,
      });
    } else if (type === 'deadline.passed') this.wait(49 * hour, "The TDSP's 48 hours to reconnect pass.");
    else if (order && type.endsWith('completed')) this.send(order, 'response.complete');
    else if (order) this.send(order, code === 'RWD' ? 'response.reject' : 'response.unexecutable', code);
  }

  override transitions(): string[] {
    return [...super.transitions(), ...transitionsTaken('premise', this.events)];
  }

  private withTime(move: Move): Move {
    if (move.type !== 'customer.switchedIn' || !this.disconnect) return move;
    return { ...move, mayBeWorked: this.disconnect.request.date < centralDate(this.now) };
  }

  /** On one date, a departure is taken to come before an arrival. */
  private leaveDayOfArrival(): void {
    if (this.arrivedOn === centralDate(this.now)) this.now = midnightAfter(this.arrivedOn);
  }
}
