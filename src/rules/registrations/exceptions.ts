import { centralDate, startOfDay } from '../../market/central-time.js';
import { addDays, laterDate, type Instant } from '../../market/dates.js';
import { moveInAnswerDeadline } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import { mayBeSameParty } from '../../market/tdsps.js';
import { newException, type ExceptionDetails, type StoredException } from '../exceptions/exception.js';
import type { Happening } from '../family/happening.js';
import { exactTimeOf, timeOf, type Entry } from '../journal/entry.js';
import { remarksIn } from '../orders/wording.js';
import { awaitedOf, type Outstanding } from './awaited.js';
import { tdspOfEntries } from './happenings.js';
import { registrationsIn, type RegistrationRun } from './registration-run.js';
import { kindWords } from './wording.js';

/** A failed move-in is a warning once its date is this far past. */
const daysUntilCalm = 10;

const nameOf = ({ kind, reference }: RegistrationRun): string => `${kindWords[kind]} ${reference}`;

const detailsOf = (run: RegistrationRun, cause = ''): Pick<ExceptionDetails, 'about' | 'cause'> => ({
  about: { esiId: run.opening.content.esiId, reference: run.reference },
  cause: `${run.retailer} ${run.kind} ${cause}`,
});

const sinceLastMove = ({ lastMove, opening }: RegistrationRun): Instant => {
  const entry = lastMove?.entry ?? opening;
  return exactTimeOf(entry) ?? startOfDay(entry.content.date);
};

function moveInFailed(run: RegistrationRun): StoredException {
  const { status, date, reasons } = run;
  const how =
    status === 'cancelled'
      ? 'was cancelled by ERCOT'
      : status === 'rejected'
        ? 'was rejected'
        : 'came back unexecutable';
  // A reason's free text stays out, since it may name the customer.
  const codes = reasons.map(({ code }) => code).filter(Boolean);
  const cause = codes.includes('SHF') ? 'Have the switch hold removed' : 'Mend the cause';
  const message = `${nameOf(run)} for ${date} ${how}${codes.length > 0 ? ` (${codes.join(', ')})` : ''}, so the customer may have no power. ${cause} and send a new move-in.`;
  return newException('moveInFailed', {
    ...detailsOf(run),
    since: sinceLastMove(run),
    remarks: remarksIn(reasons),
    calmAt: startOfDay(addDays(date, daysUntilCalm)),
    message,
  });
}

function moveInUnconfirmed(market: Market, run: RegistrationRun, tdspName: string): StoredException {
  const dueAt = moveInAnswerDeadline(market, run.date, timeOf(run.opening));
  const message = `${nameOf(run)} for ${run.date} has no answer, so the customer may get no power. Ask ${tdspName} for its safety net, and chase the order with ERCOT.`;
  return newException('moveInUnconfirmed', {
    ...detailsOf(run, run.date),
    since: dueAt,
    from: dueAt + 1,
    dueAt,
    message,
  });
}

function responseMissing(run: RegistrationRun, { what, reference, dueAt }: Outstanding): StoredException {
  const lack =
    what === 'read'
      ? `was scheduled for ${run.date}, and has no meter read`
      : what === 'answer'
        ? 'has no answer'
        : `has no answer to its ${what} ${reference}`;
  const message = `${nameOf(run)} ${lack}. Look for a file that was not ingested, or ask ERCOT.`;
  return newException('responseMissing', {
    ...detailsOf(run, `${what} ${reference}`),
    since: dueAt,
    from: dueAt,
    dueAt,
    message,
  });
}

/** The exceptions of a premise's registrations. A move-in that was recorded as a fact makes up for one of them. */
export function exceptionsOfRegistrations(
  market: Market,
  entries: readonly Entry[],
  happenings: readonly Happening[],
): StoredException[] {
  const { runs } = registrationsIn(entries);
  const isSameRetailer = ({ retailer: a }: RegistrationRun, b: string | null): boolean =>
    !a || !b || mayBeSameParty(a, b);
  const hasArrived = (run: RegistrationRun): boolean =>
    happenings.some(
      (one) =>
        one.type === 'customer.movedIn' &&
        isSameRetailer(run, one.retailer) &&
        centralDate(one.at) >= run.date,
    );
  const isReplaced = (run: RegistrationRun): boolean =>
    runs.some(
      (other) =>
        other.kind === 'moveIn' &&
        isSameRetailer(run, other.retailer) &&
        (other.state.hasTag('open') || other.status === 'completed') &&
        laterDate(other.date, other.requestedDate ?? other.date) >= (run.requestedDate ?? run.date),
    );

  return runs.flatMap((run) => {
    const { state, kind } = run;
    const exceptions: StoredException[] = [];
    const tdspName = tdspOfEntries(market, run.entries)?.name ?? 'the TDSP';
    const isWaitedOn = kind === 'moveIn' && !hasArrived(run);
    const isUnconfirmed = isWaitedOn && state.hasTag('unanswered');
    const awaited = awaitedOf(market, run);
    if (isWaitedOn && state.hasTag('failed') && !isReplaced(run)) {
      exceptions.push(moveInFailed(run));
    }
    if (isUnconfirmed) exceptions.push(moveInUnconfirmed(market, run, tdspName));
    else if (awaited) exceptions.push(responseMissing(run, awaited));
    if (state.hasTag('permitRequired')) {
      const message = `${nameOf(run)} is waiting for a permit. Tell the customer: ${tdspName} will not work it without one.`;
      exceptions.push(
        newException('permitRequired', { ...detailsOf(run), since: sinceLastMove(run), message }),
      );
    }
    if (state.hasTag('conflict')) {
      const message = `${nameOf(run)} was completed on ${run.date}, although it was also reported as ended. The meter read stands. Check with ERCOT who serves the premise.`;
      exceptions.push(newException('conflict', { ...detailsOf(run), since: sinceLastMove(run), message }));
    }
    return exceptions;
  });
}
