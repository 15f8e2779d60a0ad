import { MachineState } from '../../machines/machine-state.js';
import type { ServiceEvent } from '../../machines/service.js';
import { centralDate, formatForPeople, startOfDay } from '../../market/central-time.js';
import { addDays } from '../../market/dates.js';
import { afterBusinessDays } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import { always, newException, type StoredException } from '../exceptions/exception.js';
import {
  isArrival,
  type Move,
  type MoveOutRequest,
  type Payment,
  type ServiceNotice,
} from '../family/happening.js';

/** Gives the TDSP's own notices and our move-outs to their machine, and keeps those that its exceptions name. */
export class ServiceRun {
  state = MachineState.initial('service');
  /** Those that are pending, in the order in which they were sent. */
  moveOuts: MoveOutRequest[] = [];
  private terminations: ServiceNotice[] = [];
  /** The payment that crosses a move-out, and that move-out. */
  private crossing: { payment?: Payment; moveOut?: MoveOutRequest } = {};

  hear(notice: ServiceNotice): void {
    if (notice.type === 'service.terminated') this.terminations.push(notice);
    this.send(notice.type);
  }

  /** @param payment - One that counts against the disconnect that came first. */
  askMoveOut(moveOut: MoveOutRequest, afterDisconnect: boolean, payment: Payment | undefined): void {
    this.moveOuts.push(moveOut);
    this.crossing = { payment: payment ?? this.crossing.payment, moveOut };
    this.send({ type: 'moveOut.sent', afterDisconnect, afterPayment: payment !== undefined });
  }

  closeMoveOuts(isClosed: (moveOut: MoveOutRequest) => boolean): void {
    this.moveOuts = this.moveOuts.filter((one) => !isClosed(one));
    if (this.moveOuts.length === 0) this.send('moveOut.closed');
  }

  pay(payment: Payment): void {
    this.crossing.payment = payment;
    this.send('payment.received');
  }

  move(move: Move): void {
    const { type, id, at } = move;
    if (type === 'customer.movedIn') this.send('power.confirmed');
    this.send(type === 'customer.movedIn' || type === 'customer.switchedIn' ? 'customer.arrived' : type);
    if (move.cutsPower) this.send('moveOut.completed');
    // A new customer inherits no move-out that should have come before them.
    this.closeMoveOuts((one) => one.id === id || (isArrival(move) && one.date <= centralDate(at)));
  }

  send(event: ServiceEvent | ServiceEvent['type']): void {
    this.state = this.state.step(event).next;
    if (!this.state.hasTag('terminated')) this.terminations = [];
  }

  exceptions(market: Market, esiId: string): StoredException[] {
    const due = this.state.hasTag('moveOutDue') ? this.terminations : [];
    return [...due.map((notice) => moveOutDue(market, esiId, notice)), ...this.paidAfterMoveOut(esiId)];
  }

  private paidAfterMoveOut(esiId: string): StoredException[] {
    const [{ payment }, moveOut] = [this.crossing, this.moveOuts[0] ?? this.crossing.moveOut];
    if (!this.state.hasTag('paidAfterMoveOut') || !payment || !moveOut) return [];
    const { id, date, isCancelAsked } = moveOut;
    const paid = `Paid ${formatForPeople(payment.at)} after a disconnect for non-payment`;
    const common = { about: { esiId, reference: null }, cause: payment.id, since: payment.at };
    if (!this.state.hasTag('moveOutPending')) {
      const message = `${paid}, and move-out ${id} was worked all the same on ${date}. If the customer still lives there, they need a move-in (814_16).`;
      return [
        newException('paidAfterMoveOut', {
          ...common,
          criticalAt: always,
          causes: [payment.id, `${id} worked`],
          message,
        }),
      ];
    }
    const lastDay = addDays(date, -1);
    const remedy = isCancelAsked
      ? 'Its cancel has no answer yet: make sure that it is accepted.'
      : `Cancel it with an 814_08 by ${lastDay}.`;
    const message = `${paid}, and move-out ${id} will cut the power on ${date}. ${remedy}`;
    const times = { dueAt: startOfDay(date), criticalAt: startOfDay(lastDay) };
    return [newException('paidAfterMoveOut', { ...common, ...times, causes: [payment.id], message })];
  }
}

function moveOutDue(market: Market, esiId: string, { id, at, tdsp, date }: ServiceNotice): StoredException {
  const dueAt = afterBusinessDays(market, date, market.deadlines.moveOutBusinessDays);
  const message = `${market.tdsp(tdsp).name} gave notice on ${date} that service is terminated. Send a move-out (814_24) by the end of ${centralDate(dueAt - 1)}, and ingest or record it.`;
  return newException('moveOutDue', {
    about: { esiId, reference: id },
    cause: tdsp,
    since: at,
    dueAt,
    message,
  });
}
