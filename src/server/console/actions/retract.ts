import { html } from 'hono/html';
import { kindOfId } from '../../../rules/exceptions/exception.js';
import { Refusal } from '../../refusal.js';
import { seenOfPremise } from '../seen.js';
import { actionForm, hidden } from '../views/forms.js';
import type { Html } from '../views/html.js';
import { doneAt, premisePath } from '../views/links.js';
import { retractable } from '../views/story.js';
import { bookOf, premiseIn, type Reply, type Visit } from '../visit.js';

/** @param serial - Of a resolution, so that a colleague's stays. */
export const retractForm = (
  action: string,
  seen: string,
  { id, serial }: { id: string; serial?: number },
  effect: string,
): Html =>
  html`<details>
    <summary>Retract</summary>
    ${actionForm(action, seen, [hidden('id', id), serial !== undefined && hidden('serial', String(serial)), html`<span>${effect}</span> <button>Yes, retract it</button>`])}
  </details>`;

const serialIn = ({ field }: Visit): number | undefined =>
  field('serial') === '' ? undefined : Number(field('serial'));

async function retract(visit: Visit): Promise<void> {
  const { outcome, problems } = await (
    await bookOf(visit)
  ).retract(visit.field('id'), { by: visit.caller.name, serial: serialIn(visit) });
  if (outcome === 'refused') throw new Refusal(404, 'Nothing was retracted', problems[0]?.message ?? '');
}

export async function retractAction(visit: Visit): Promise<Reply> {
  const { book, premise } = await premiseIn(visit);
  const id = visit.field('id');
  const events = (await book.story(premise.esiId))?.events ?? [];
  if (
    visit.field('seen') !== seenOfPremise(premise) ||
    !retractable(events).some(({ reference }) => reference === id)
  ) {
    throw new Refusal(
      409,
      'Nothing was retracted',
      'The premise has changed since you opened the page. Go back, reload it, and look again.',
    );
  }
  await retract(visit);
  return doneAt(premisePath(premise.esiId), 'retract', id);
}

/** What belongs to no premise: a moratorium, or the resolution of an unmatched transaction. */
export async function retractElsewhere(visit: Visit): Promise<Reply> {
  const path = { moratorium: '/weather', unmatched: '/resolved' }[kindOfId(visit.field('id'))];
  if (typeof path !== 'string') {
    throw new Refusal(404, 'Nothing was retracted', "Retract a fact from its premise's page.");
  }
  await retract(visit);
  return doneAt(path, 'retracted', '');
}
