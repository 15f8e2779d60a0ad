import * as build from '../../../testing/builders.js';
import type { Message, OrderRequest } from '../../../edi/messages.js';
import { answerCodes } from '../../../edi/order-response.js';
import { eventOf, type OrderEvent } from '../../../machines/events.js';
import { addDays } from '../../../market/dates.js';
import { holdRequestedBy, isNonPayReconnect, isReconnect, isSwitchHold } from '../../../market/purposes.js';
import type { OrderDetail } from '../../../rules/orders/order-detail.js';
import { initialStateOf } from '../../../rules/orders/run-order.js';
import { nameWords } from '../words.js';
import { plainMarket } from './opening.js';
import type { Sandbox } from './sandbox.js';

export interface Offer {
  event: OrderEvent['type'];
  label: string;
  message: Message;
}

function responses(sandbox: Sandbox, original: OrderRequest): Offer[] {
  const header = sandbox.header('ANS');
  const hasReconnect = sandbox.requests.some(({ purpose }) => isReconnect(purpose));
  const amendments = (['change', 'cancel'] as const).flatMap(
    (action) => sandbox.unanswered(original, action) ?? [],
  );
  const answers = [
    ...[
      build.complete(original, `${header.date}T${header.time}`, header),
      build.unexecutable(original, hasReconnect ? 'V005' : 'T018', header),
      build.reject(original, isNonPayReconnect(original.purpose) ? 'RWD' : 'A13', header),
      build.permitRequired(original, header),
    ].map((message) => ({ message, to: original })),
    ...amendments.flatMap((to) =>
      [build.accept(to, header), build.reject(to, 'WIP', header)].map((message) => ({ message, to })),
    ),
  ];
  return answers.flatMap(({ message, to }) => {
    const subject = to === original ? '' : ` the ${to.action}`;
    return offer(message, to, `${nameWords(message.answer)}${subject} (${answerCodes[message.answer]})`);
  });
}

function amendments(sandbox: Sandbox, original: OrderRequest): Offer[] {
  const header = sandbox.header('REQ');
  const requestedDate = addDays(header.date, 1);
  return [
    build.change(header.reference, original, { ...header, requestedDate }),
    build.cancel(header.reference, original, header),
  ]
    .filter(({ action }) => action === 'original' || !sandbox.unanswered(original, action))
    .flatMap((message) => offer(message, original, `Send a ${message.action}`));
}

function holdUpdates(sandbox: Sandbox, original: OrderRequest): Offer[] {
  if (!isSwitchHold(original.purpose) || sandbox.messages.some(({ type }) => type === '814_20')) return [];
  const header = {
    ...sandbox.header('UPD'),
    esiId: original.esiId,
    tdsp: original.tdsp ?? build.defaults.tdsp,
  };
  const update = build.holdUpdate(header.reference, holdRequestedBy(original.purpose) ?? false, header);
  return offer(update, original, 'Confirm the hold (814_20)');
}

function offer(message: Message, to: OrderRequest, label: string): Offer[] {
  const event = eventOf(message, to);
  return event ? [{ event: event.type, label, message }] : [];
}

/** Every transaction that could be written for an order, less those that its machine would not take now. */
export function offersFor(sandbox: Sandbox, original: OrderRequest, { path, tdsp }: OrderDetail): Offer[] {
  const state = initialStateOf(plainMarket, original, tdsp ?? '').after(
    path.map(({ event }) => event as OrderEvent['type']),
  );
  const unread: Offer = {
    event: 'transmission.rejected',
    label: 'Reject as unreadable (997)',
    message: { ...build.acknowledgement(sandbox.messages.indexOf(original) + 1), rejected: true },
  };
  return [
    ...responses(sandbox, original),
    ...holdUpdates(sandbox, original),
    unread,
    ...amendments(sandbox, original),
  ].filter(({ event }) => state.can(event));
}
