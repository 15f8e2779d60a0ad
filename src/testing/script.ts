import * as build from './builders.js';
import type { Message, OrderRequest, OrderResponse } from '../edi/messages.js';
import { answerCodes } from '../edi/order-response.js';
import { machineNameFor, type OrderStatus } from '../machines/catalog.js';
import type { OrderEvent } from '../machines/events.js';
import { MachineState, type EventType } from '../machines/machine-state.js';
import type { NonPayDisconnectInput } from '../machines/non-pay-disconnect.js';
import { centralDate, centralInstant, formatInstant } from '../market/central-time.js';
import { minute, type Instant, type IsoDate } from '../market/dates.js';
import { afterBusinessDays } from '../market/deadlines.js';
import { Market, type Tdsp } from '../market/market.js';
import { describePurpose, holdRequestedBy, isNonPayDisconnect, isSwitchHold } from '../market/purposes.js';
import type { PremiseFact } from '../rules/facts/read-fact.js';
import { premiseFactWords, type PremiseFactKind } from '../rules/journal/stored-facts.js';
import { transitionsTaken } from './models.js';
import type { Parcel } from './post.js';
import type { Expectation, ModelStep, Topic } from './types.js';

const market = new Market();
/** A Thursday, so that a deadline runs over a weekend and a clock change. */
const usualDate = '2026-03-05';
const mostSteps = 100;

/** Where and when a script begins. */
export interface Stage {
  tdsp?: string;
  date?: IsoDate;
}

/** A step before its EDI is written. */
export type ScriptStep = Omit<ModelStep, 'edi'> & { parcel: Parcel | null };

/** An order of a script, with its machine. */
export interface ScriptedOrder {
  request: OrderRequest;
  input: NonPayDisconnectInput | undefined;
  state: MachineState;
  events: EventType[];
  /** The control number under which it was sent. */
  group: number;
  answers: number;
  unanswered: OrderRequest[];
}

/** Turns the machines' events into the EDI and the passing of time that would cause them. */
export class Script {
  readonly esiId: string;
  readonly orders: ScriptedOrder[] = [];
  readonly steps: ScriptStep[] = [];
  readonly topics = new Set<Topic>();
  /** What is expected of the premise, where a pair machine says so. */
  premises: Expectation['premises'] = [];
  protected registrations: Expectation['registrations'];
  protected readonly tdsp: Tdsp;
  protected now: Instant;
  private references = 0;

  /** @param serial - Sets this script's references, premise and control numbers apart from all others'. */
  constructor(
    readonly serial: number,
    { tdsp = 'Oncor', date = usualDate }: Stage = {},
  ) {
    this.tdsp = market.tdspNamed(tdsp) ?? market.tdsp('');
    this.now = centralInstant(date, '08:00');
    this.esiId = `${this.tdsp.esiIdPrefixes[0]}9${String(serial).padStart(8, '0')}1`;
  }

  open(purpose: string, fields: Partial<OrderRequest> = {}): ScriptedOrder {
    const request = build.request(purpose, this.reference(purpose.slice(0, 2)), {
      ...this.common(),
      ...fields,
    });
    const { fridayFlagAppliesTo } = this.tdsp;
    const input = isNonPayDisconnect(purpose)
      ? { fridayAuthorized: request.fridayAuthorized ?? false, fridayFlagAppliesTo }
      : undefined;
    const state = MachineState.initial(machineNameFor(purpose), input);
    const order = {
      request,
      input,
      state,
      events: [],
      group: this.controlNumber(),
      answers: 0,
      unanswered: [],
    };
    this.orders.push(order);
    if (isSwitchHold(purpose)) this.topics.add('switchHolds');
    const citing = request.cites ? `, citing ${request.cites}` : '';
    this.deliver(
      request,
      `The retailer sends ${request.reference}: ${describePurpose(purpose)} (${purpose})${citing}.`,
    );
    return order;
  }

  /** @param code - The reason for a rejection, or for coming back unexecutable. */
  send(order: ScriptedOrder, type: OrderEvent['type'], code?: string): void {
    const [subject = '', verb = ''] = type.split('.');
    const action = subject === 'change' || subject === 'cancel' ? subject : null;
    const amendment = order.unanswered.find((request) => request.action === action);
    if (action && verb !== 'requested' && !amendment) {
      this.send(order, `${action}.requested`);
      return this.send(order, type);
    }
    if (type === 'deadline.passed') this.approachDeadline(order);
    if (!order.state.can(type)) this.topics.add('conflicts');
    order.state = order.state.step(type).next;
    order.events.push(type);

    const { reference, purpose } = order.request;
    if (action && verb === 'requested') this.amend(order, action);
    else if (amendment) this.answerAmendment(order, amendment, verb);
    else if (subject === 'response') this.answerOriginal(order, verb, code);
    else if (type === 'deadline.passed') this.note(null, `The deadline for ${reference} passes.`);
    else if (type === 'hold.confirmed') {
      const held = holdRequestedBy(purpose) ?? true;
      this.deliver(
        build.holdUpdate(this.reference('T'), held, this.common()),
        `An 814_20 shows the switch hold as ${held ? 'on' : 'off'}.`,
      );
    } else if (type === 'transmission.rejected') {
      this.topics.add('acknowledgements');
      this.deliver(build.acknowledgement(order.group, ['0001']), `A 997 rejects ${reference} as unreadable.`);
    } else throw new RangeError(`No EDI can bring about ${type}.`);
  }

  /** Sends an earlier message again, in a new envelope. */
  repeat({ parcel, story }: ScriptStep): void {
    for (const message of parcel?.messages ?? []) this.deliver(message, `Again: ${story}`);
  }

  /** Goes on at a time of day, some business days later. */
  skip(businessDays: number, time: string): void {
    this.now = centralInstant(this.tdsp.calendar.addBusinessDays(centralDate(this.now), businessDays), time);
  }

  protected record(kind: PremiseFactKind): void {
    const fact = { kind, esiId: this.esiId, at: formatInstant(this.now) };
    this.note(null, `The retailer records: ${premiseFactWords[kind].toLowerCase()}.`, fact);
    this.now += 10 * minute;
  }

  protected wait(length: number, story: string): void {
    this.now += length;
    this.note(null, story);
  }

  transitions(): string[] {
    return this.orders.flatMap(({ request, events, input }) =>
      transitionsTaken(machineNameFor(request.purpose), events, input),
    );
  }

  private amend(order: ScriptedOrder, action: 'change' | 'cancel'): void {
    const date = centralDate(this.now);
    const fields = action === 'change' ? { date, comments: 'THE GATE IS ON THE LEFT' } : { date };
    const request = build[action](this.reference(action === 'change' ? 'CH' : 'CX'), order.request, fields);
    order.unanswered.push(request);
    this.topics.add('amendments');
    this.deliver(
      request,
      `The retailer sends ${request.reference}, a ${action} of ${order.request.reference}.`,
    );
  }

  private answerAmendment(order: ScriptedOrder, amendment: OrderRequest, verb: string): void {
    order.unanswered = order.unanswered.filter((request) => request !== amendment);
    this.answer(amendment, verb === 'accepted' ? 'accept' : verb === 'rejected' ? 'reject' : 'complete');
  }

  private answerOriginal(order: ScriptedOrder, answer: string, code?: string): void {
    // Of two answers, the one with the earlier date may stand, so each has a day of its own.
    if (order.answers++ > 0) {
      this.topics.add('conflicts');
      this.skip(1, '08:00');
    }
    this.answer(order.request, answer, code);
  }

  private answer(request: OrderRequest, answer: string, code?: string): void {
    const fields = { ...this.common(), reference: this.reference('T') };
    const responses: Record<string, () => OrderResponse> = {
      complete: () => build.complete(request, formatInstant(this.now).slice(0, 16), fields),
      reject: () => build.reject(request, code ?? (request.action === 'original' ? 'A13' : 'WIP'), fields),
      unexecutable: () => build.unexecutable(request, code ?? 'T018', fields),
      permitRequired: () => build.permitRequired(request, fields),
    };
    const response = responses[answer]?.() ?? build.accept(request, fields);
    this.deliver(
      response,
      `The TDSP answers ${request.reference} with ${answerCodes[response.answer]} (${response.answer})${code ? `, for reason ${code}` : ''}.`,
    );
  }

  /** Stops a minute short first, which catches a deadline that is counted wrongly. */
  private approachDeadline({ request, state }: ScriptedOrder): void {
    const dueAt = afterBusinessDays(this.tdsp, request.date, market.deadlines.overdueBusinessDays);
    this.topics.add('deadlines');
    if (this.now >= dueAt) return;
    this.now = dueAt - minute;
    if (state.status === 'pending') {
      this.note(null, `The deadline for ${request.reference} is a minute away.`);
    }
    this.now = dueAt + minute;
  }

  protected common(): { date: string; esiId: string; tdsp: { name: string; duns: string } } {
    return {
      date: centralDate(this.now),
      esiId: this.esiId,
      tdsp: { name: this.tdsp.name.toUpperCase(), duns: this.tdsp.duns },
    };
  }

  protected reference(prefix: string): string {
    return `${prefix}${this.serial}N${++this.references}`;
  }

  private controlNumber(): number {
    return this.serial * mostSteps + this.steps.length + 1;
  }

  protected deliver(message: Message, story: string): void {
    this.note(message, story);
    this.now += 10 * minute;
  }

  private note(message: Message | null, story: string, fact?: PremiseFact): void {
    const { now: at, premises, registrations } = this;
    const orders = this.orders.map(({ request, state }) => ({
      reference: request.reference,
      status: state.status as OrderStatus,
      overdue: state.hasTag('overdue'),
    }));
    this.steps.push({
      at: formatInstant(at),
      story,
      fact,
      expected: { orders, premises, ...(registrations && { registrations }) },
      parcel: message && { messages: [message], controlNumber: this.controlNumber(), tdsp: this.tdsp.duns },
    });
  }
}
