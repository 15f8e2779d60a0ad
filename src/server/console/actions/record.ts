import { html } from 'hono/html';
import { checkChoice } from '../../../book/arguments.js';
import type { OrderBook } from '../../../book/order-book.js';
import { parseInstant } from '../../../market/central-time.js';
import {
  protectionWords,
  type PremiseFactKind,
  type ProtectionReason,
} from '../../../rules/journal/stored-facts.js';
import type { Premise } from '../../../rules/premise/premise.js';
import { seenOfPremise } from '../seen.js';
import { actionForm, alert, input } from '../views/forms.js';
import { section, select, type Content } from '../views/html.js';
import { doneAt, premiseLink, premisePath } from '../views/links.js';
import { powerBanner } from '../views/power.js';
import { premiseIn, type Reply, type Visit } from '../visit.js';
import { capitalized, nameWords } from '../words.js';
import { keepWarning } from './warnings.js';

/** What an operator can record, each with its name and what it does. */
const recordable = {
  payment: [
    'A payment',
    'Record only a payment that clears the cause of the disconnect. Power is then owed, and the time to send a reconnect starts.',
  ],
  energized: [
    'The power is on',
    'Record this only if you have checked, as after an emergency reconnect. The book stops watching the disconnect.',
  ],
  movedIn: ['A move-in', 'We have a new customer, and the power is on. They inherit nothing from the last.'],
  switchedIn: [
    'A switch to us',
    'We have a new customer. It says nothing of the power, so one who is cut off is owed power.',
  ],
  movedOut: [
    'A move-out',
    'The customer has gone. Nothing is owed to them any more, and both switch holds end.',
  ],
  switchedAway: [
    'A switch away',
    'The customer has another retailer. No reconnect is due, but one who is stranded stays on the list.',
  ],
  specialNeedsAdded: [
    'Special needs',
    'Critical care, a chronic condition or critical load. A disconnect then needs a second look.',
  ],
  specialNeedsRemoved: ['No more special needs', 'The designation has ended.'],
  protected: [
    'A protection',
    'No disconnect for non-payment may be sent. If one has left already, an exception says how to stop it.',
  ],
  planPaid: ['A payment plan paid off', 'Its switch hold must then be removed.'],
  tamperingPaid: [
    'Tampering charges paid',
    'The tampering hold must then be removed, and a disconnect for those charges undone.',
  ],
} satisfies Partial<Record<PremiseFactKind, [name: string, effect: string]>>;

type Recordable = keyof typeof recordable;

function fieldsFor(kind: Recordable, { field }: Visit): Content {
  const reasons = Object.entries(protectionWords).map(
    ([reason, words]) => [reason, capitalized(words)] as const,
  );
  return [
    input('When, in Central time (empty for now)', 'at', field('at'), { type: 'datetime-local' }),
    kind === 'protected' && [
      select('Reason', 'reason', reasons, field('reason')),
      input('Last protected day (empty for no end)', 'until', field('until'), { type: 'date' }),
    ],
    input('Note', 'note', field('note'), { isWide: true }),
    kind === 'payment' &&
      html`<label class="whole"
        ><input type="checkbox" name="prepaid" ${field('prepaid') && 'checked'} /> Prepaid service, which must
        be reconnected within the hour</label
      >`,
  ];
}

/** Gives where to go once it is recorded, or what stands in the way. */
async function record(
  visit: Visit,
  book: OrderBook,
  premise: Premise,
  kind: Recordable,
): Promise<Reply | string[]> {
  const { field, now, caller } = visit;
  if (field('seen') !== seenOfPremise(premise)) {
    return [
      'The premise has changed since you opened the page. Check it, and record this again if it still holds.',
    ];
  }
  if (kind !== 'protected' && (parseInstant(field('at')) ?? now) > now) {
    return ['That time has not come yet. Record it once it has happened.'];
  }
  const fact = {
    kind,
    esiId: premise.esiId,
    at: field('at') || new Date(now),
    prepaid: field('prepaid') ? true : undefined,
    reason: (field('reason') || undefined) as ProtectionReason | undefined,
    until: field('until') || undefined,
    note: field('note'),
  };
  const { outcome, id, problems } = await book.record(fact, { by: caller.name });
  if (outcome !== 'refused' && !problems.some(({ code }) => code === 'retracted')) {
    return doneAt(premisePath(premise.esiId), 'record', [id, ...problems.map(keepWarning)].join(' '));
  }
  return problems.map(({ field: name, message }) => (name ? `${nameWords(name)} ${message}.` : message));
}

export async function recordAction(visit: Visit): Promise<Reply> {
  const { book, premise } = await premiseIn(visit, { mayBeNew: true });
  const [kind, path] = [(visit.param('kind') || 'payment') as Recordable, premisePath(premise.esiId)];
  checkChoice('kind of fact', kind, Object.keys(recordable));
  const outcome = visit.isPost ? await record(visit, book, premise, kind) : [];
  if (!Array.isArray(outcome)) return outcome;

  const isNew = premise.orders.length + premise.history.length === 0;
  const [name, effect] = recordable[kind];
  const kinds = Object.entries(recordable).map(
    ([one, [words]]) =>
      html`<li>
        <a href="${path}/record?kind=${one}" aria-current="${one === kind ? 'step' : 'false'}">${words}</a>
      </li>`,
  );
  const form = actionForm(`${path}/record?kind=${kind}`, seenOfPremise(premise), [
    html`<p class="whole">${effect}</p>`,
    fieldsFor(kind, visit),
    html`<button class="primary">Record it</button> <a href="${isNew ? '/' : path}">Go back</a>`,
  ]);
  return {
    title: 'Record',
    status: visit.isPost ? 409 : 200,
    body: html`<h1>
        Record <span class="muted">at ${isNew ? premise.esiId : premiseLink(premise.esiId)}</span>
      </h1>
      ${outcome.map((cause) => alert('bad', `Nothing was recorded. ${cause}`))}
      ${isNew ? alert('warn', 'The book has never heard of this ESI ID. Check it before you record anything.') : powerBanner(visit.market, premise, { now: visit.now })}
      ${section(name, form)}
      ${section(
        'Or record something else',
        html`<ul class="choices">
          ${kinds}
        </ul>`,
      )}`,
  };
}
