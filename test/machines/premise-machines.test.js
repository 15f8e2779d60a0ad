import { describe } from 'vitest';
import { hold, pair, service } from '../../src/index.js';
import { crossing } from '../../src/machines/crossing.js';
import { walks } from './walk.js';

describe('pair', () =>
  walks(pair, [
    ['starts with nothing against its disconnect', '', 'threatened.unopposed #unopposed'],
    ['waits for a reconnect', 'reconnect.sent', 'threatened.stopping #reconnectPending'],
    ['has nothing against a cut', 'disconnect.completed', 'disconnected.unopposed #unopposed'],
    [
      'waits for its reconnect too',
      'disconnect.completed reconnect.sent',
      'disconnected.reconnecting #reconnectPending',
    ],
    ['is stopped by V005', 'reconnect.sent reconnect.unexecutable:V005', 'threatened.stopped'],
    [
      'reads no code as V005, as it was released',
      'reconnect.sent reconnect.unexecutable',
      'threatened.stopped',
    ],
    ['is not stopped by another code', 'reconnect.sent reconnect.unexecutable:T019', 'threatened.stillLive'],
    ['nor by an empty one', 'reconnect.sent reconnect.unexecutable:', 'threatened.stillLive'],
    [
      'drops an answer to no reconnect',
      'reconnect.unexecutable:V005 reconnect.rejected reconnect.completed',
      'threatened.unopposed',
    ],
    ['even after a cut', 'disconnect.completed reconnect.completed', 'disconnected.unopposed'],
    ['is not ended by lights that are on', 'power.restored', 'threatened.unopposed'],
    ['but lapses', 'reconnect.sent reconnect.rejected disconnect.lapsed', 'lapsed'],
    [
      'and remembers its reconnect if a crew comes after all',
      'reconnect.sent reconnect.rejected disconnect.lapsed disconnect.completed',
      'disconnected.stranded',
    ],
    ['or takes a late answer that none came', 'disconnect.lapsed disconnect.unworked', 'unworked'],
    ['a cut cannot lapse', 'disconnect.completed disconnect.lapsed', 'disconnected.unopposed'],
    [
      'counts up to 99 reconnects',
      `${'reconnect.sent '.repeat(100)}${'reconnect.rejected '.repeat(99)}`,
      'threatened.stillLive',
    ],
  ]));

describe('hold', () =>
  walks(hold, [
    [
      'may be on while nothing has shown it',
      'charges.paid',
      'shown.unknown duty.due #holdRemovalDue !#held !#notHeld',
    ],
    ['is shown on', 'hold.added', 'shown.on #held !#unexplained'],
    ['or off', 'hold.added hold.removed', 'shown.off #notHeld'],
    [
      'ends with a move-out',
      'hold.added removal.sent customer.movedOut',
      'shown.off removal.none duty.vacant',
    ],
    ['may be the one that nobody explained', 'hold.doubted', 'shown.unexplained #held #unexplained'],
    ['even if it was last seen off', 'hold.removed hold.doubted', 'shown.unexplained'],
    ['or our request failed', 'add.sent add.failed hold.doubted', 'shown.unexplained'],
    ['stays on if it was', 'hold.added hold.doubted', 'shown.on'],
    ['waits for its 814_20', 'add.sent', 'add.waiting #addOpen #addWaiting'],
    ['until that comes', 'add.sent hold.added', 'add.none'],
    ['waits for none if it is on already', 'hold.added add.sent add.acknowledged', 'add.none'],
    [
      'but does if a request is acknowledged after a removal',
      'hold.added add.sent hold.removed add.acknowledged',
      'add.waiting',
    ],
    [
      'is not chased for a customer who has gone',
      'add.sent customer.movedOut',
      'add.leftOver #addOpen !#addWaiting',
    ],
    ['but is for the next', 'add.sent customer.movedOut add.sent', 'add.waiting'],
    [
      'needs no removal if it was never added',
      'add.sent add.failed charges.paid',
      'shown.neverAdded add.none duty.lifted',
    ],
    ['nor once that is known', 'add.sent charges.paid add.failed', 'duty.lifted'],
    ['nor if it is off', 'hold.removed charges.paid removal.sent', 'duty.lifted removal.none'],
    ['needs one if it is off but asked for', 'hold.removed add.sent charges.paid', 'duty.due'],
    [
      'has its duty met by a request',
      'charges.paid removal.sent',
      'duty.met removal.waiting.inTime #removalWaiting',
    ],
    ['or by one that was on its way', 'removal.sent charges.paid', 'duty.met'],
    [
      'but not by one that is overdue',
      'removal.sent deadline.passed charges.paid',
      'duty.due removal.waiting.outdated',
    ],
    ['or older than the hold', 'removal.sent hold.added charges.paid', 'duty.due'],
    ['or than one that may be it', 'removal.sent hold.doubted charges.paid', 'duty.due'],
    ['or than the request for it', 'removal.sent add.sent charges.paid', 'duty.due'],
    [
      'is due again if the removal fails',
      'charges.paid removal.sent removal.failed',
      'duty.due removal.none',
    ],
    [
      'and stays due through a second payment',
      'removal.sent deadline.passed charges.paid charges.paid',
      'duty.due',
    ],
    ['or a new customer', 'charges.paid customer.arrived', 'duty.due'],
    [
      'who does not end the wait for a removal either',
      'charges.paid removal.sent customer.arrived removal.failed',
      'duty.due',
    ],
    ['is lifted by an 814_20', 'charges.paid removal.sent hold.removed', 'duty.lifted removal.none'],
    [
      'even an unasked one, with a request to add it still open',
      'add.sent charges.paid hold.removed',
      'duty.lifted',
    ],
    ['is due if that request is then worked', 'add.sent charges.paid hold.removed hold.added', 'duty.due'],
    ['is rightful if it comes on with none open', 'charges.paid hold.removed hold.added', 'duty.none'],
    ['or for a new plan', 'hold.added charges.paid add.sent', 'duty.none'],
    [
      'is no duty after a switch away',
      'hold.added charges.paid customer.switchedAway',
      'duty.vacant shown.on',
    ],
    [
      'is left over if it comes on at an empty premise',
      'add.sent customer.movedOut hold.added',
      'duty.heldVacant',
    ],
    ['and is due when someone comes', 'add.sent customer.movedOut hold.added customer.arrived', 'duty.due'],
    ['unless it has gone by then', 'add.sent customer.movedOut hold.added hold.removed', 'duty.vacant'],
    ['or was not ours', 'customer.movedOut hold.added customer.arrived', 'duty.lifted'],
  ]));

describe('service', () =>
  walks(service, [
    ['starts with a customer and power', '', 'power.on customer.ours termination.none moveOut.none'],
    [
      'is cut by a suspension, which calls for nothing',
      'service.suspended',
      'power.off #off termination.none',
    ],
    [
      'or by a termination, which calls for a move-out',
      'service.terminated',
      'power.off #terminated #moveOutDue',
    ],
    ['unless the customer has gone', 'customer.movedOut service.terminated', 'termination.none #gone'],
    ['is restored by a reactivation', 'service.terminated service.reactivated', 'power.on termination.none'],
    ["or a person's word", 'service.suspended power.confirmed', 'power.on'],
    ['or an order that shows it', 'service.suspended power.seen', 'power.on'],
    ['but not by usage', 'service.suspended meter.used', 'power.off'],
    [
      'has its duty met by a move-out',
      'service.terminated moveOut.sent',
      'termination.moveOutSent moveOut.pending #terminated !#moveOutDue',
    ],
    [
      'until that is dropped',
      'service.terminated moveOut.sent moveOut.closed',
      'termination.moveOutDue moveOut.none',
    ],
    ...['arrived', 'left', 'movedOut', 'switchedAway'].map((move) => [
      `has no duty once the customer has ${move}`,
      `service.terminated customer.${move}`,
      'termination.none',
    ]),
    ['is cut by our move-out', 'moveOut.completed', 'power.vacant #off #vacant'],
    [
      'and stays so with nobody there',
      'customer.movedOut moveOut.completed power.seen meter.used',
      'power.vacant',
    ],
    ['until a move-in', 'customer.movedOut moveOut.completed power.confirmed', 'power.on'],
    [
      "or a later customer's usage",
      'customer.movedOut moveOut.completed customer.seen meter.used',
      'power.on customer.ours',
    ],
    [
      'or an order that is worked for one',
      'customer.switchedAway moveOut.completed customer.arrived power.seen',
      'power.on customer.ours',
    ],
    ['is in doubt after a final read with no order', 'customer.left', 'customer.mayHaveLeft #mayHaveLeft'],
    ['until a customer is seen', 'customer.left customer.seen', 'customer.ours'],
    ['is in none if the departure was known', 'customer.switchedAway customer.left', 'customer.gone'],
  ]));

describe('crossing', () => {
  const crossed = 'payment.received moveOut.sent customer.movedOut';
  walks(crossing, [
    ['is no matter with no move-out', 'payment.received', 'staying.paid !#movingOut !#paidAfterMoveOut'],
    ['or with no payment', 'moveOut.sent', 'pending.unpaid #movingOut !#paidAfterMoveOut'],
    ['shows with both', 'moveOut.sent payment.received', 'pending.paid #paidAfterMoveOut'],
    ['in either order', 'payment.received moveOut.sent', 'pending.paid'],
    [
      'ends with a cancel, and remembers the payment',
      'moveOut.sent payment.received moveOut.closed',
      'staying.paid',
    ],
    ['or the lack of one', 'moveOut.sent moveOut.closed', 'staying.unpaid'],
    ['ends with a switch away', 'moveOut.sent payment.received customer.switchedAway', 'staying.unpaid'],
    ['which takes the payment with it', 'payment.received customer.switchedAway', 'staying.unpaid'],
    ['stays if the move-out is worked all the same', crossed, 'crossed.closed #movingOut #paidAfterMoveOut'],
    ['even through an order for the customer', `${crossed} customer.seen`, 'crossed.reopened'],
    ['until their meter turns', `${crossed} customer.seen meter.used`, 'staying.unpaid'],
    ['or a person finds the power on', `${crossed} power.confirmed`, 'staying.unpaid'],
    ['or someone moves in', `${crossed} customer.arrived`, 'staying.unpaid'],
    [
      'takes a customer who pays and then leaves at their word',
      'payment.received customer.movedOut',
      'movedOut.unpaid #movingOut !#paidAfterMoveOut',
    ],
    [
      'shows for one who pays after leaving',
      'moveOut.sent customer.movedOut payment.received',
      'movedOut.paid #paidAfterMoveOut',
    ],
    ['until a customer is seen', 'customer.movedOut payment.received customer.seen', 'staying.unpaid'],
    ['or the power is', 'customer.movedOut payment.received power.confirmed', 'staying.unpaid'],
  ]);
});
