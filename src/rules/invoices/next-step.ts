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
}

/** An invoice that was cancelled or replaced is past rejecting, so what remains of it takes a dispute. */
export function nextStepFor({ status, findings, rejectBy, dueDate }: Audited, now: Instant): NextStep | null {
  if (!findings.some(({ disputed }) => disputed)) return null;
  const today = centralDate(now);
  if (status === 'open' && today <= rejectBy) {
    return { action: 'reject', by: rejectBy, message: `Reject it with an 824 by ${rejectBy}.` };
  }
  const message =
    dueDate === null
      ? 'Dispute it now.'
      : today <= dueDate
        ? `Dispute it before it is due on ${dueDate}.`
        : `Dispute it now. It was due on ${dueDate}, so a dispute will not stop late charges.`;
  return { action: 'dispute', by: dueDate, message };
}
