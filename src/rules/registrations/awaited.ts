import type { Instant } from '../../market/dates.js';
import { afterBusinessDays } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import type { RegistrationEntry } from './entries.js';
import type { RegistrationRun } from './registration-run.js';

/** What a registration is waiting for, and when that is missing. */
export interface Outstanding {
  what: 'answer' | 'read' | 'cancel' | 'change';
  /** The reference of the message that it would answer. */
  reference: string;
  dueAt: Instant;
}

/** Null if it has ended, or is waiting for a permit, which has no deadline. */
export function awaitedOf(market: Market, run: RegistrationRun): Outstanding | null {
  const { registrationAnswerBusinessDays, registrationReadBusinessDays } = market.deadlines;
  const { state, opening, reference, date, unansweredAmendment } = run;
  const answerTo = (what: Outstanding['what'], { content }: RegistrationEntry): Outstanding => ({
    what,
    reference: content.reference,
    dueAt: afterBusinessDays(market, content.date, registrationAnswerBusinessDays),
  });
  const awaited: Outstanding[] = [];
  if (state.hasTag('unanswered')) awaited.push(answerTo('answer', opening));
  if (state.hasTag('readAwaited')) {
    awaited.push({
      what: 'read',
      reference,
      dueAt: afterBusinessDays(market, date, registrationReadBusinessDays),
    });
  }
  if (unansweredAmendment) {
    awaited.push(
      answerTo(unansweredAmendment.content.type === '814_08' ? 'cancel' : 'change', unansweredAmendment),
    );
  }
  return awaited.sort((a, b) => a.dueAt - b.dueAt)[0] ?? null;
}
