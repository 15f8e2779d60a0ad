import { centralDate } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import type { Finding } from './finding.js';

/** What to do about an invoice's findings, and by when. */
export interface NextStep {
  /** `reject` is an 824, which you send yourself. */
  action: 'reject' | 'dispute';
  /** The last day for it: `rejectBy`, or the due date, which may have passed or be unknown. */
  by: string | null;
  message: string;
}

interface Audited {
  status: string;
  findings: readonly Finding[];
  rejectBy: string;
  dueDate: string | null;
  /** Whether its premise's move-in or switch has no response, which bars an 824 (Protocols 24.2(1)). */
  isEnrolling: boolean;
}

/** An invoice that was cancelled or replaced is past rejecting, so what remains of it takes a dispute. */
export function nextStepFor(invoice: Audited, now: Instant): NextStep | null {
  const { status, findings, rejectBy, dueDate, isEnrolling } = invoice;
  if (!findings.some(({ disputed }) => disputed)) return null;
  const today = centralDate(now);
  const isInTime = status === 'open' && today <= rejectBy;
  if (isInTime && !isEnrolling) {
    return { action: 'reject', by: rejectBy, message: `Reject it with an 824 by ${rejectBy}.` };
  }
  const message =
    dueDate === null
      ? 'Dispute it now.'
      : today <= dueDate
        ? `Dispute it before it is due on ${dueDate}.`
        : `Dispute it now. It was due on ${dueDate}, so a dispute will not stop late charges.`;
  const why = isInTime ? "It cannot be rejected while its premise's move-in or switch has no response. " : '';
  return { action: 'dispute', by: dueDate, message: why + message };
}
