import type { OrderRequest, OrderResponse } from '../../edi/messages.js';
import { answerCodes } from '../../edi/order-response.js';
import { machineNameFor } from '../../machines/catalog.js';
import { eventOf, type OrderEvent } from '../../machines/events.js';
import { MachineState, type Step } from '../../machines/machine-state.js';
import type { Market } from '../../market/market.js';
import { isNonPayDisconnect, isSwitchHold } from '../../market/purposes.js';
import { verdictsOn, wasNeverRead } from '../acknowledgements/verdicts.js';
import { only, type Entry } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import { keys } from '../journal/keys.js';
import {
  byDateAndReference,
  type Chain,
  type Exchange,
  type RequestEntry,
  type ResponseEntry,
} from './chain.js';
import { affectsPremise } from './keys.js';

/** One event that was given to an order's machine. */
export interface OrderStep {
  entry: Entry;
  event: OrderEvent['type'];
  from: MachineState;
  step: Step;
}

/** Something in a chain that a person should look at. */
export interface Irregularity {
  kind: 'conflict' | 'ruleViolation';
  entry: RequestEntry | ResponseEntry;
  message: string;
}

export function initialStateOf(
  market: Market,
  order: { purpose: string; fridayAuthorized: boolean | null },
  tdsp: string,
): MachineState {
  const name = machineNameFor(order.purpose);
  if (!isNonPayDisconnect(order.purpose)) return MachineState.initial(name);
  const { fridayFlagAppliesTo } = market.tdsp(tdsp);
  return MachineState.initial(name, {
    fridayAuthorized: order.fridayAuthorized ?? false,
    fridayFlagAppliesTo,
  });
}

export const tdspOf = (market: Market, request: OrderRequest): string =>
  request.tdsp?.duns ?? market.tdspServing(request.esiId)?.duns ?? '';

const saysTheSame = (a: OrderResponse, b: OrderResponse): boolean =>
  JSON.stringify([a.answer, a.completedDate, a.completedTime, a.reasons]) ===
  JSON.stringify([b.answer, b.completedDate, b.completedTime, b.reasons]);

const name = ({ content }: ResponseEntry): string => `${content.reference} (${answerCodes[content.answer]})`;
const askTdsp = 'Ask the TDSP what was really done.';

/** Runs a chain through its machine, in an order that does not depend on the order of arrival. */
export class OrderRun {
  state: MachineState;
  /** The original, with the latest accepted change laid over it. */
  details: OrderRequest;
  /** The response to the original that stands. */
  standing: ResponseEntry | null = null;
  readonly steps: OrderStep[] = [];
  readonly irregularities: Irregularity[] = [];
  /** Changes and cancels that the TDSP has yet to answer. */
  readonly unanswered: RequestEntry[] = [];

  constructor(
    private readonly journal: Journal,
    readonly chain: Chain,
  ) {
    const { request, responses } = chain.original;
    const { market } = journal.rules;
    this.details = request.content;
    this.state = initialStateOf(market, request.content, tdspOf(market, request.content));
    this.reportViolations(request, request.violations);

    // An amendment that crossed the response in the mail broke no rule, so all of them go first.
    const allowed = chain.amendments.filter((amendment) => this.requestAmendment(amendment.request));
    if (request.meta.dispatch?.withdrawn) this.send(request, 'request.withdrawn');
    const verdicts = responses.length === 0 ? verdictsOn(journal, request) : [];
    if (verdicts[0] && wasNeverRead(request, verdicts)) {
      this.send(
        (verdicts.find(({ acknowledgement }) => acknowledgement.type === '997') ?? verdicts[0])
          .acknowledgement,
        'transmission.rejected',
      );
    }
    for (const amendment of allowed) this.answerAmendment(amendment);
    this.answerOriginal(chain.original);
    if (isSwitchHold(request.content.purpose)) this.confirmHold(request);
    if (this.standing && this.state.hasTag('conflict')) {
      this.conflict(
        this.standing,
        `The TDSP accepted a cancel, and then reported the order complete in ${this.standing.content.reference}.`,
      );
    }
  }

  private send(entry: Entry, event: OrderEvent['type']): Step {
    const step = this.state.step(event);
    this.steps.push({ entry, event, from: this.state, step });
    this.state = step.next;
    return step;
  }

  /** False if the amendment can have no effect on the order. */
  private requestAmendment(amendment: RequestEntry): boolean {
    const { action, cites, esiId, purpose } = amendment.content;
    const original = this.chain.original.request.content;
    const violations = [...amendment.violations];
    const sameWork =
      purpose === original.purpose ||
      (purpose.slice(0, 2) === original.purpose.slice(0, 2) &&
        !affectsPremise(purpose) &&
        !affectsPremise(original.purpose));
    const event = eventOf(amendment.content);
    const isAllowed =
      sameWork && esiId === original.esiId && event !== null && this.send(amendment, event.type).handled;
    if (cites !== original.reference) {
      violations.push(`BGN06 must give the original's BGN02, which is ${original.reference}.`);
    }
    if (!sameWork || esiId !== original.esiId) {
      violations.push(
        `It is for ${purpose} at ${esiId}, but the order is ${original.purpose} at ${original.esiId}.`,
      );
    }
    if (!isAllowed) violations.push(`This ${action} has no effect on the order.`);
    this.reportViolations(amendment, violations);
    return isAllowed;
  }

  private answerAmendment({ request, responses }: Exchange): void {
    let standing: ResponseEntry | null = null;
    for (const response of this.withoutContradictions(request, responses)) {
      const event = eventOf(response.content, request.content);
      if (event === null || !this.state.can(event.type)) {
        this.conflict(
          response,
          `Response ${name(response)} is no answer to ${request.content.action} ${request.content.reference}, and changes nothing.`,
        );
      } else if (standing === null) {
        standing = response;
        this.send(response, event.type);
        if (event.type === 'change.accepted') this.adopt(request.content);
      } else if (!saysTheSame(standing.content, response.content)) {
        this.disagree(request, standing, response, standing);
      }
    }
    const isOver =
      request.meta.dispatch?.withdrawn || wasNeverRead(request, verdictsOn(this.journal, request));
    if (standing === null && !isOver) this.unanswered.push(request);
  }

  private answerOriginal({ request, responses }: Exchange): void {
    const heard: OrderResponse[] = [];
    for (const response of this.withoutContradictions(request, responses)) {
      const event = eventOf(response.content, request.content);
      if (event === null || heard.some((earlier) => saysTheSame(earlier, response.content))) continue;
      heard.push(response.content);
      const earlier = this.standing;
      if (this.send(response, event.type).handled) this.standing = response;
      if (earlier && this.standing) this.disagree(request, earlier, response, this.standing);
      else if (this.standing !== response) {
        this.conflict(
          response,
          `Response ${name(response)} is no answer to original ${request.content.reference}, and changes nothing.`,
        );
      }
    }
  }

  private confirmHold({ content }: RequestEntry): void {
    for (const update of only(this.journal.under(keys.premise(content.esiId)), '814_20').sort(
      byDateAndReference,
    )) {
      const event = eventOf(update.content, content);
      if (event) return void this.send(update, event.type);
    }
  }

  private adopt(change: OrderRequest): void {
    const original = this.chain.original.request.content;
    const given = Object.fromEntries(Object.entries(change).filter(([, value]) => value !== null));
    const { reference, date, time, action, cites } = original;
    this.details = { ...original, ...given, reference, date, time, action, cites };
  }

  private withoutContradictions(
    { content: asked }: RequestEntry,
    responses: ResponseEntry[],
  ): ResponseEntry[] {
    return responses.filter((response) => {
      const [esiId, purpose] = [
        response.content.esiId ?? asked.esiId,
        response.content.purpose ?? asked.purpose,
      ];
      if (esiId === asked.esiId && (purpose === asked.purpose || purpose === this.details.purpose)) {
        return true;
      }
      const cause = `Response ${name(response)} is for ${purpose} at ${esiId}, but request ${asked.reference} is ${asked.purpose} at ${asked.esiId}`;
      this.conflict(response, `${cause}, so it changes nothing.`);
      return false;
    });
  }

  private disagree(
    request: RequestEntry,
    first: ResponseEntry,
    second: ResponseEntry,
    standing: ResponseEntry,
  ): void {
    const cause = `Request ${request.content.reference} has two different responses, ${name(first)} and ${name(second)}`;
    this.conflict(second, `${cause}; ${standing.content.reference} stands.`);
  }

  private conflict(entry: ResponseEntry, cause: string): void {
    if (this.irregularities.some((earlier) => earlier.entry === entry)) return;
    this.irregularities.push({ kind: 'conflict', entry, message: `${cause} ${askTdsp}` });
  }

  private reportViolations(entry: RequestEntry, violations: readonly string[]): void {
    if (violations.length > 0) {
      this.irregularities.push({
        kind: 'ruleViolation',
        entry,
        message: describeViolations(entry, violations),
      });
    }
  }
}

export const describeViolations = ({ content }: RequestEntry, violations: readonly string[]): string =>
  `Request ${content.reference} breaks the guide, so the TDSP may reject it. ${violations.join(' ')} Mend the system that sent it.`;
