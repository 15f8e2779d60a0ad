import { randomUUID } from 'node:crypto';
import type { Problem } from '../../../edi/x12/problem.js';

const mostKept = 1000;
const messages = new Map<string, string>();

/** Gives a mark for the address of the page that tells of it. An address is no place for its words, which anyone could forge. */
export function keepWarning({ code, message }: Problem): string {
  const mark = `${code}.${randomUUID()}`;
  messages.set(mark, message);
  for (const oldest of messages.keys()) if (messages.size > mostKept) messages.delete(oldest);
  return mark;
}

/** Another server has only its code. */
export const warningWith = (mark: string): string =>
  messages.get(mark) ??
  (mark.startsWith('paymentNotCounted.')
    ? 'It does not count against the disconnect. Check its date, and whose it is.'
    : 'It came with a warning, so check it.');
