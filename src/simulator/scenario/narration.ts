import type { Message, OrderRequest, OrderResponse } from '../../edi/messages.js';
import { answerCodes } from '../../edi/order-response.js';
import { formatMoney } from '../../market/decimal.js';
import type { Market } from '../../market/market.js';
import { describePurpose, isSwitchHold, lookUp } from '../../market/purposes.js';
import type { Fact } from '../../rules/facts/read-fact.js';
import { premiseFactWords } from '../../rules/journal/stored-facts.js';
import type { FieldEvent, Obstacle } from '../tdsp/records.js';

const answerWords: Record<OrderResponse['answer'], string> = {
  complete: 'is complete',
  unexecutable: 'is unexecutable',
  reject: 'is rejected',
  accept: 'is accepted',
  permitRequired: 'needs a permit',
};

export const obstacleWords: Record<Obstacle, string> = {
  permit: 'Work needs a permit',
  tampering: 'The meter has been tampered with',
  unsafeTampering: 'Tampering has made the meter unsafe',
  noAccess: 'The meter cannot be reached',
  storm: 'A storm stops work',
  moveIn: 'A move-in is pending',
};

function describeRequest(request: OrderRequest): string {
  const { action, reference, purpose, cites, requestedDate, fridayAuthorized } = request;
  if (action === 'cancel') return `${reference} cancels ${cites}`;
  if (action === 'change') return `${reference} changes ${cites}, asking for ${requestedDate}`;
  const parts = [
    `${reference} ${purpose} ${describePurpose(purpose)}`,
    requestedDate && `for ${requestedDate}`,
    cites && `citing ${cites}`,
    fridayAuthorized !== null && `Friday flag ${fridayAuthorized ? 'Y' : 'N'}`,
  ];
  return parts.filter(Boolean).join(', ');
}

function describeResponse(
  { reasons: meanings }: Market,
  { cites, answer, reasons, purpose }: OrderResponse,
): string {
  const words =
    answer === 'complete' && isSwitchHold(purpose ?? '') ? 'is acknowledged' : answerWords[answer];
  const why = reasons.map(({ code, text }) => `: ${code} ${text?.toLowerCase() ?? lookUp(meanings, code)}`);
  return `${cites} ${words} (${answerCodes[answer]})${why.join('')}`;
}

function describeMessage(market: Market, message: Message): string {
  switch (message.type) {
    case '650_01':
      return describeRequest(message);
    case '650_02':
      return describeResponse(market, message);
    case '650_04':
      return `notice to ${message.action} at ${message.esiId}`;
    case '814_20':
      return `the switch hold at ${message.esiId} is ${message.switchHold ? 'on' : 'off'}`;
    case '810_02':
      return `${message.action} invoice ${message.reference} for ${formatMoney(message.totalCents ?? 0)}`;
    case '867_03':
      return `usage ${message.reference} at ${message.esiId}`;
    case '997':
      return `group ${message.group} ${message.sets.some(({ rejected }) => rejected) ? 'fails' : 'passes'} syntax`;
    default:
      return `${message.reference} at ${message.esiId}`;
  }
}

/** One sentence for an interchange. */
export function describeInterchange(market: Market, route: string, messages: readonly Message[]): string {
  const types = [...new Set(messages.map(({ type }) => type))].join(' and ') || 'Unreadable EDI';
  return `${types} ${route}: ${messages.map((message) => describeMessage(market, message)).join('; ')}.`;
}

/** Null for an event that its 650_02 tells as well. */
export function describeFieldEvent({ kind, order: { request, tdsp } }: FieldEvent): string | null {
  const { reference, esiId } = request;
  const hours = tdsp.earlyReconnectHoldHours;
  return {
    held: `${tdsp.name} has no disconnect for ${reference}, and holds it for ${hours} hour${hours === 1 ? '' : 's'}.`,
    postponed: `${tdsp.name} keeps ${reference} pending until the storm is over.`,
    started: `A crew from ${tdsp.name} starts on ${reference}.`,
    cut: `${tdsp.name} works ${reference}: the power is off at ${esiId}.`,
    restored: `The power is back on at ${esiId}.`,
    stranded: `The customer at ${esiId} is stranded: no reconnect is pending.`,
    closed: null,
  }[kind];
}

export const describeFact = (fact: Fact): string =>
  fact.kind === 'moratorium'
    ? `The retailer records the moratorium in ${fact.county}.`
    : `${premiseFactWords[fact.kind]} at ${fact.esiId}.`;
