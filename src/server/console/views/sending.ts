import { html } from 'hono/html';
import { minute } from '../../../market/dates.js';
import type { Status } from '../../../rules/health/status.js';
import { alert } from './forms.js';
import type { Content } from './html.js';

/** A warning if something is queued and no loop is sending. */
export function nothingIsSending({ loop, outbox, at }: Status): Content {
  // A working loop says so every few seconds.
  const isSending = loop.sending !== null && Date.parse(at) - Date.parse(loop.sending) < 2 * minute;
  return (
    outbox.waiting > 0 &&
    !isSending &&
    alert(
      'bad',
      html`<strong>Nothing is sending the outbox</strong>, as far as the book knows. What is queued will not
        leave until someone runs <code>txset outbox</code> or <code>txset serve --outbox</code>.`,
    )
  );
}
