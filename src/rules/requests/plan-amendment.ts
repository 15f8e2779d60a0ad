import { isNonPayDisconnect } from '../../market/purposes.js';
import { wasSent } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import { runOrderWith } from '../orders/find-order.js';
import type { Plan } from './compose.js';
import type { RequestFields, RequestProblems } from './request-fields.js';

/** The order's own machine says whether it can be changed or cancelled now. */
export function planAmendment(
  journal: Journal,
  { fields, action, retailer }: { fields: RequestFields; action: 'change' | 'cancel'; retailer: string },
  problems: RequestProblems,
): Plan | null {
  if (fields.reference === undefined) {
    return problems.refuse('missingField', `is required for a ${action}: give the original's.`, 'reference');
  }
  const run = runOrderWith(journal, fields.reference, { only: retailer });
  if (!run) {
    return problems.refuse(
      'notFound',
      `The book has no order ${fields.reference} of this retailer's. Check the reference, or ingest the file that has it.`,
      'reference',
    );
  }
  const { details, state } = run;
  const { reference, purpose, esiId } = details;
  if (!state.can(`${action}.requested`)) {
    const remedy =
      run.chain.original.request.envelopes.length === 0 && !wasSent(run.chain.original.request)
        ? 'It is still in the outbox, so withdraw it.'
        : isNonPayDisconnect(purpose)
          ? 'Send a reconnect to stop it.'
          : 'Cancel it and send another.';
    const message =
      state.status === 'pending'
        ? `${purpose} allows no ${action}. ${remedy}`
        : `Order ${reference} is ${state.status}, so it is too late for a ${action}. Send a new request if more work is needed.`;
    return problems.refuse('notAllowed', message, 'action');
  }
  for (const field of ['purpose', 'esiId'] as const) {
    if ((fields[field] ?? details[field]) !== details[field]) {
      problems.refuse(
        'wrongReference',
        `Order ${reference} is ${purpose} at ${esiId}, and a ${action} cannot alter that. Check the reference.`,
        field,
      );
    }
  }
  const cancel = run.unanswered.find(({ content }) => content.action === 'cancel');
  if (cancel) {
    problems.warn(
      'cancelPending',
      `Cancel ${cancel.content.reference} of this order has not been answered yet.`,
    );
  }
  // A change restates the whole order, so it builds on one that is still on its way and does not undo it.
  const basis = run.unanswered.findLast(({ content }) => content.action === 'change')?.content ?? details;
  const requestedDate =
    action === 'change' ? (fields.requestedDate ?? basis.requestedDate) : basis.requestedDate;
  return { action, purpose, esiId, cites: reference, requestedDate, basis };
}
