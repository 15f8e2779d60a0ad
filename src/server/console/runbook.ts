import type { ExceptionKind } from '../../rules/exceptions/kinds.js';

/** What an operator needs to know of one kind of exception. The manual's runbook is made from these too. */
export interface RunbookEntry {
  happened: string;
  action: string;
  deadline: string;
  clears: string;
  /** Whether a reconnect is the usual remedy. */
  needsReconnect?: boolean;
}

export const runbookParts = [
  ['happened', 'What happened'],
  ['action', 'What to do'],
  ['deadline', 'By when'],
  ['clears', 'What clears it'],
] as const;

const reconnectOrWord = 'A new reconnect leaves the outbox, or the power is shown to be on.';

export const runbook: Record<ExceptionKind, RunbookEntry> = {
  stranded: {
    happened:
      'The customer is in the dark, and nothing will bring the power back. Their reconnect failed, or the disconnect was meant for an earlier customer.',
    action: 'Send a reconnect. If it cannot wait, call the TDSP for an emergency reconnect.',
    deadline: 'Now.',
    clears: reconnectOrWord,
    needsReconnect: true,
  },
  disconnectStillLive: {
    happened:
      'A disconnect has no answer, and nothing is stopping it. Its reconnect failed or was for another disconnect, or it was meant for an earlier customer. They may be in the dark already.',
    action: 'Send a reconnect.',
    deadline: 'Now.',
    clears: 'A new reconnect leaves the outbox, or the TDSP answers that the disconnect was not worked.',
    needsReconnect: true,
  },
  reconnectFailed: {
    happened: 'A reconnect failed, and the book does not have its disconnect. So the power may be off.',
    action:
      'Ask the customer whether they have power. If not, mend what the TDSP objected to, and send a reconnect. Ingest the file that has the disconnect.',
    deadline: 'Now.',
    clears: reconnectOrWord,
    needsReconnect: true,
  },
  reconnectLate: {
    happened:
      "The reconnect has left, but the TDSP's time is up and it has not answered. The customer may still be in the dark.",
    action:
      'Ask the customer whether the power is back. If it is, record that. If not, call the TDSP for an emergency reconnect.',
    deadline:
      'Now. It is a warning once the usual time has passed, and critical after 48 hours, or one hour for prepaid service. Only that hour is confirmed.',
    clears: 'The TDSP completes the reconnect, or the power is shown to be on.',
  },
  moveInFailed: {
    happened:
      "A new customer's move-in was rejected, unexecutable or cancelled by ERCOT. They may arrive to no power.",
    action: 'Mend the cause, and send a new move-in from the system that sends your 814s.',
    deadline: "Before the move-in's date. Ten days after that date, it drops to a warning.",
    clears: 'You have another move-in for that date or later.',
  },
  moveInUnconfirmed: {
    happened: "A new customer's move-in is close, and has no answer. They may arrive to no power.",
    action: 'Ask the TDSP for its safety net, and chase the order with ERCOT.',
    deadline:
      'Now. The answer was due by noon on the business day before the move-in, or two business hours after it was sent.',
    clears: 'Any answer, or the first meter read.',
  },
  reconnectDue: {
    happened:
      'The customer has paid, and you have not sent a reconnect yet. One that is still in the outbox has not been sent.',
    action:
      'Send a reconnect. If one is queued already, see why the outbox is not being sent. If the payment bounced, retract it.',
    deadline:
      'The time that the exception gives, which follows from the hour of payment. For prepaid service it is one hour. After that it is critical, unless the disconnect has not left the outbox either.',
    clears: 'A reconnect leaves the outbox, or the disconnect ends without being worked.',
    needsReconnect: true,
  },
  disconnectBarred: {
    happened:
      'A protection, special needs or a weather moratorium covers a disconnect that has already left. If it is critical, the disconnect was worked and the customer is in the dark.',
    action:
      'Send a reconnect, since such a disconnect cannot be cancelled. If it was worked, also call the TDSP for an emergency reconnect.',
    deadline: 'Now, before a crew gets there.',
    clears: 'A reconnect leaves the outbox, or the disconnect ends without being worked.',
    needsReconnect: true,
  },
  protectedWhileOff: {
    happened:
      "The power was lawfully cut for non-payment, and a protection or special needs began after that. It is critical for a physician's statement or special needs.",
    action: 'Decide whether to reconnect. Power is not owed for this alone.',
    deadline: 'Now if it is critical, and otherwise today.',
    clears:
      'A reconnect leaves the outbox, or the protection ends. If the power should stay off, resolve it as not owed.',
    needsReconnect: true,
  },
  notAcknowledged: {
    happened:
      'The TDSP may never have got your request. If it is a reconnect, the customer may be waiting for nothing.',
    action: 'Check your gateway, and ask the TDSP whether it has the request. If not, send it again.',
    deadline: 'Now for a reconnect, which is critical, and otherwise today.',
    clears: 'A 997 that accepts the request, or any response to it.',
  },
  holdRemovalDue: {
    happened:
      'A switch hold has lost its reason, and the customer still cannot change retailer. They have paid off its charges, or it was meant for an earlier customer.',
    action: 'Send an SH002 for a payment plan, or an SH003 for tampering.',
    deadline:
      'The time that the exception gives: as a rule, noon on the next business day. After that it is critical.',
    clears: 'The request leaves the outbox, or an 814_20 shows that the hold is off.',
  },
  moveOutDue: {
    happened: 'The TDSP has ended service for good, and the premise is still yours.',
    action: 'Send a move-out from the system that sends your 814s. Then ingest or record it.',
    deadline: 'The day that the exception gives. After that it is critical.',
    clears: 'Your move-out, or a notice that service is back.',
  },
  paidAfterMoveOut: {
    happened:
      'You disconnected a customer and began to move them out, and they have paid. They may still live there.',
    action:
      'If the move-out is pending, cancel it. If it is done, call the customer, and send a move-in if they still live there.',
    deadline: "Before the move-out's date. It is critical from the day before.",
    clears:
      'The move-out is cancelled, or a move-in is completed. If they have really gone, resolve it as not owed.',
  },
  holdUnconfirmed: {
    happened:
      'You asked for a switch hold to be added or removed, and no 814_20 shows it. The customer may still be held.',
    action: 'Ask the TDSP whether it was done. If so, record that.',
    deadline: 'Today for a removal. It has had two business days.',
    clears: 'An 814_20, or a recorded fact, that shows the hold as you asked.',
  },
  disconnectOverdue: {
    happened: 'A disconnect has had no answer for three business days. The TDSP may still work it.',
    action: 'Ask the TDSP when it will be worked. If you no longer want it, send a reconnect to stop it.',
    deadline: 'Before the next day on which it may be worked, which its order shows.',
    clears: 'Any response to the disconnect.',
  },
  responseMissing: {
    happened:
      'An order or a registration has had no answer, so the work may not have been done. An order, a change or a cancel is given five business days, and a meter test ten. A registration is given four, and six more from its date for the meter read.',
    action: 'Look for a file that was not ingested. Then ask the TDSP, or ERCOT for a registration.',
    deadline: 'This week.',
    clears: 'The answer. Resolve old ones that will never get one.',
  },
  permitRequired: {
    happened: 'The TDSP will not do the work without a permit, so the customer is waiting.',
    action:
      'Tell the customer to get the permit. A service order must then be sent again. A registration goes on by itself.',
    deadline: 'Today, since only the customer can get it.',
    clears: "A registration's next answer. For a service order, resolve it.",
  },
  unmatched: {
    happened:
      'A transaction cites an order that the book does not have. What it says of the power still counts. Or a payment names an unknown ESI ID, and may be for a premise that is off.',
    action:
      'Ingest the file that has that order. Record such a payment at the right premise, and retract the first.',
    deadline: 'Today for a payment, and otherwise this week.',
    clears: 'The order that it cites, or the retraction of the payment. If the order is lost, resolve it.',
  },
  conflict: {
    happened:
      'Two transactions about one order disagree. The book goes by the one that reports work done, and else by the earlier.',
    action: 'Ask the TDSP what really happened. If the power is not as the book shows it, record that.',
    deadline: 'Today if it is about a disconnect or a reconnect, and otherwise this week.',
    clears: 'Only your resolution.',
  },
  ruleViolation: {
    happened:
      "A request that another system sent breaks a rule of the market's guide. The TDSP may reject it.",
    action: 'Watch for its response, and mend the system that sent it.',
    deadline: 'This week.',
    clears: 'Only your resolution.',
  },
};
