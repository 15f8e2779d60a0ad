import { html } from 'hono/html';
import { TxsetError } from '../../../book/errors.js';
import type { Problem } from '../../../edi/x12/problem.js';
import { centralDate } from '../../../market/central-time.js';
import { describePurpose, isReconnect, lookUp, purposes } from '../../../market/purposes.js';
import type { Priority } from '../../../market/tdsps.js';
import type { ReconnectDetails, ReconnectPreview } from '../../../rules/requests/types.js';
import { Refusal } from '../../refusal.js';
import { fingerprint, seenOfPremise } from '../seen.js';
import { actionForm, alert, hidden, input } from '../views/forms.js';
import { factList, section, select, type Html } from '../views/html.js';
import { doneAt, orderLink, premiseLink, premisePath } from '../views/links.js';
import { withPhones } from '../views/phones.js';
import { powerBanner } from '../views/power.js';
import { premiseIn, type Page, type Reply, type Visit } from '../visit.js';
import { dayWords, nameWords } from '../words.js';

const customerFields = {
  customerName: 'Customer',
  address: 'Address',
  city: 'City',
  state: 'State',
  zip: 'ZIP code',
  contactName: 'Contact',
  phone: 'Phone',
};
const fieldNames = ['priority', 'purpose', 'reference', 'comments', ...Object.keys(customerFields)];

const priorityWords: Record<Priority, string> = {
  standard: 'Standard',
  sameDay: 'Same day',
  weekend: 'Weekend',
  holiday: 'Holiday',
  prepaid: 'Prepaid',
};

const previewFacts = ({
  purpose,
  cites,
  priority,
  requestedDate,
  tdsp,
  customerName,
  address,
  phone,
}: ReconnectPreview): Html =>
  factList([
    ['Order', `${purpose}: ${describePurpose(purpose)}`],
    ['It cites', cites ? html`Disconnect ${orderLink(cites)}` : 'No disconnect'],
    ['To', tdsp],
    ['For', requestedDate && dayWords(requestedDate)],
    ['Priority', priorityWords[priority]],
    ['Customer', [customerName, address, phone].filter(Boolean).join(', ')],
  ]);

function choices({ field }: Visit, isOpen: boolean): Html {
  const automatic = ['', 'As the book chooses'] as const;
  const codes = Object.keys(purposes)
    .filter(isReconnect)
    .map((code) => [code, `${code} ${describePurpose(code)}`] as const);
  return html`<details class="whole" ${isOpen && 'open'}>
    <summary>Change the priority, the order or the customer</summary>
    <p class="muted">What you choose here is sent in place of what is shown above.</p>
    <div class="fields">
      ${select('Priority', 'priority', [automatic, ...Object.entries(priorityWords)], field('priority'))}
      ${select('Order', 'purpose', [automatic, ...codes], field('purpose'))}
      ${input('Disconnect to cite', 'reference', field('reference'))}
      ${input('Comments for the TDSP', 'comments', field('comments'), { isWide: true })}
    </div>
    <div class="fields">
      ${Object.entries(customerFields).map(([name, label]) => input(label, name, field(name)))}
    </div>
    <button name="step" value="check">Check again</button>
  </details>`;
}

const problemAlert = ({ severity, field, message }: Problem): Html =>
  alert(severity === 'error' ? 'bad' : 'warn', [
    field && `${lookUp(customerFields, field) ?? nameWords(field)}: `,
    withPhones(message),
  ]);

function explainNoRetailer(error: unknown): never {
  if (!(error instanceof TxsetError && error.code === 'invalidSettings')) throw error;
  const remedy = `Until then, send it from your own system, or call the TDSP.`;
  throw new Refusal(
    409,
    'This console cannot send a reconnect',
    `${error.message} Then start "txset serve" again. ${remedy}`,
  );
}

/** Shows what would be sent, and queues it only if it is still just that. */
export async function reconnectAction(visit: Visit): Promise<Reply> {
  const { book, premise } = await premiseIn(visit);
  const { esiId } = premise;
  const given = fieldNames.flatMap((name) =>
    visit.field(name).trim() ? [[name, visit.field(name).trim()]] : [],
  );
  const request = { ...Object.fromEntries(given), esiId } as ReconnectDetails;
  let result = await book.reconnect(request, { dryRun: true }).catch(explainNoRetailer);
  const preview = result.outcome === 'refused' ? undefined : result.preview;
  // What the operator chose in the form needs no second look. A warning that it has brought does.
  const seen = fingerprint(seenOfPremise(premise), preview?.requestedDate ?? centralDate(visit.now));
  const warnings = result.problems.map(({ code }) => code);
  const hasSeenAll =
    visit.field('seen') === seen && warnings.every((code) => visit.field('warned').split(' ').includes(code));

  const isSending = visit.field('step') === 'send';
  if (isSending && preview && hasSeenAll) {
    // Two people who saw the same thing send one reconnect between them.
    result = await book.reconnect(
      { ...request, idempotencyKey: `console:${esiId}:${seen}` },
      { by: visit.caller.name },
    );
    if (result.outcome !== 'refused') return doneAt(premisePath(esiId), 'reconnect', result.reference);
  }
  const isRefused = result.outcome === 'refused';
  const form = actionForm(`${premisePath(esiId)}/reconnect`, seen, [
    hidden('warned', warnings.join(' ')),
    !isRefused && html`<button class="primary" name="step" value="send">Send the reconnect</button>`,
    html`<a href="${premisePath(esiId)}">Go back</a>`,
    choices(visit, isRefused || given.length > 0),
  ]);
  return {
    title: 'Send a reconnect',
    status: isSending ? 409 : 200,
    body: html`<h1>Send a reconnect <span class="muted">at ${premiseLink(esiId)}</span></h1>
      ${isSending && alert('bad', 'Nothing was sent, since the premise has changed, or there is something new to read. Check what follows, and send again if it is right.')}
      ${powerBanner(visit.market, premise, { now: visit.now })} ${result.problems.map(problemAlert)}
      ${section(isRefused ? 'It cannot be sent as it is' : 'What will be sent', [preview && previewFacts(preview), form])}`,
  } satisfies Page;
}
