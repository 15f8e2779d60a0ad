import { centralDate, formatForPeople, startOfDay } from '../../market/central-time.js';
import { addDays } from '../../market/dates.js';
import {
  always,
  newException,
  type ExceptionDetails,
  type StoredException,
} from '../exceptions/exception.js';
import type { Payment } from '../family/happening.js';
import { isWorked } from '../orders/order-summary.js';
import type { Disconnect } from '../premise/disconnect.js';
import type { PremiseRun } from '../premise/premise-run.js';

export function moveOutDue({
  market,
  esiId,
  service,
  terminations,
  deadlines,
}: PremiseRun): StoredException[] {
  return (service.hasTag('moveOutDue') ? terminations : []).map((notice) => {
    const [{ id, at, tdsp, date }, { dueAt }] = [notice, deadlines.termsFor(notice)];
    const message = `${market.tdsp(tdsp).name} gave notice on ${date} that service is terminated. Send a move-out (814_24) by the end of ${centralDate(dueAt - 1)}, and ingest or record it.`;
    return newException('moveOutDue', {
      about: { esiId, reference: id },
      cause: tdsp,
      since: at,
      dueAt,
      message,
    });
  });
}

function wordsFor(
  premise: PremiseRun,
  { crossing }: Disconnect,
  payment: Payment,
): Omit<ExceptionDetails, 'about' | 'cause' | 'since'> {
  const paid = `Paid ${formatForPeople(payment.at)}`;
  const needsMoveIn = 'If the customer still lives there, they need a move-in (814_16).';
  const moveOut = premise.moveOuts[0] ?? premise.lastMoveOut;
  if (crossing.status === 'movedOut' || !moveOut) {
    const date = centralDate(premise.customer.departure?.at ?? payment.at);
    return {
      causes: [payment.id],
      message: `${paid}, after a disconnect for non-payment and the move-out of ${date}. ${needsMoveIn}`,
    };
  }
  const { id, date, isCancelAsked } = moveOut;
  const both = `${paid} after a disconnect for non-payment, and move-out ${id}`;
  if (crossing.status === 'crossed') {
    return {
      causes: [payment.id, `${id} worked`],
      criticalAt: always,
      message: `${both} was worked all the same on ${date}. ${needsMoveIn}`,
    };
  }
  const lastDay = addDays(date, -1);
  const remedy = isCancelAsked
    ? 'Its cancel has no answer yet: make sure that it is accepted.'
    : `Cancel it with an 814_08 by ${lastDay}.`;
  return {
    causes: [payment.id],
    dueAt: startOfDay(date),
    criticalAt: startOfDay(lastDay),
    message: `${both} will cut the power on ${date}. ${remedy}`,
  };
}

/** A disconnect that never cut the power is no reason to think that the customer means to stay. */
const neverCut = (one: Disconnect): boolean =>
  one.pairIs('unworked', 'averted') ||
  (one.pairIs('threatened.stopped') && !one.ownReconnects.some(isWorked));

export function paidAfterMoveOut(premise: PremiseRun): StoredException[] {
  const disconnect = premise.disconnects.listening.find(
    (one) => one.crossing.hasTag('paidAfterMoveOut') && !neverCut(one),
  );
  const payment = disconnect?.lastPayment;
  if (!payment) return [];
  const about = { esiId: premise.esiId, reference: null };
  return [
    newException('paidAfterMoveOut', {
      about,
      cause: payment.id,
      since: payment.at,
      ...wordsFor(premise, disconnect, payment),
    }),
  ];
}
