import { html } from 'hono/html';
import { centralDate } from '../../../market/central-time.js';
import { addDays } from '../../../market/dates.js';
import { kindOfId } from '../../../rules/exceptions/exception.js';
import {
  exceptionKindNames,
  exceptionKinds,
  isAboutPower,
  outcomesOf,
  type ExceptionKind,
} from '../../../rules/exceptions/kinds.js';
import type { ResolveOptions } from '../../../rules/facts/resolutions.js';
import type { ResolutionOutcome } from '../../../rules/journal/stored-facts.js';
import { Refusal } from '../../refusal.js';
import { seenOfException } from '../seen.js';
import { actionForm, alert, input, resolutionFields } from '../views/forms.js';
import { section, select } from '../views/html.js';
import { doneAt } from '../views/links.js';
import { bookOf, localPath, type Reply, type Visit } from '../visit.js';
import { nameWords, numberWords } from '../words.js';

const resolutionIn = ({ field, caller }: Visit): ResolveOptions => ({
  outcome: (field('outcome') || undefined) as ResolutionOutcome | undefined,
  by: caller.name,
});

export async function resolveAction(visit: Visit): Promise<Reply> {
  const { field } = visit;
  const [book, id, seen] = [await bookOf(visit), field('id'), field('seen')];
  // A script gives no `seen`, and wants `back` as it gave it.
  if (seen && !(await book.exceptions({ id })).some((one) => seenOfException(one) === seen)) {
    throw new Refusal(
      409,
      'Nothing was resolved',
      'The exception has changed or cleared since you opened the page. Go back, reload it, and look again.',
    );
  }
  const options = resolutionIn(visit);
  const {
    outcome,
    problems: [problem],
  } = await book.resolve(id, field('note'), options);
  if (outcome === 'duplicate') {
    throw new Refusal(409, 'It is resolved already', 'The earlier note stands, and this one was not kept.');
  }
  if (outcome === 'refused') {
    throw new Refusal(
      problem?.code === 'invalidField' ? 400 : 404,
      'Nothing was resolved',
      problem?.message ?? '',
    );
  }
  const back = localPath(field('back'));
  const kind = kindOfId(id);
  const isPutOff = !options.outcome && outcomesOf(kind).length > 0;
  const how = problem?.code ?? (isPutOff ? 'working' : isAboutPower(kind) ? options.outcome : undefined);
  return seen ? doneAt(back, 'resolve', how ?? 'closed') : { redirect: back };
}

/** Closes many of one kind, if they are still as many as the operator was shown. */
export async function closeAction(visit: Visit): Promise<Reply> {
  const { param, field, now } = visit;
  const book = await bookOf(visit);
  const filter = {
    kind: (param('kind') || 'responseMissing') as ExceptionKind,
    before: param('before') || addDays(centralDate(now), -30),
  };
  const { resolved: count } = await book.resolveAll(filter, 'Counted', { dryRun: true });
  if (visit.isPost && field('seen') === String(count)) {
    const { resolved } = await book.resolveAll(filter, field('note'), resolutionIn(visit));
    return doneAt('/', 'close', String(resolved));
  }
  const { kind, before } = filter;
  const them = `${numberWords(count)} ${count === 1 ? 'exception' : 'exceptions'}`;
  const form = actionForm(`/close?${new URLSearchParams(filter).toString()}`, String(count), [
    resolutionFields(kind, { outcome: field('outcome'), note: field('note') }),
    html`<button class="primary">Close ${them}</button>`,
  ]);
  return {
    title: 'Close old exceptions',
    status: visit.isPost ? 409 : 200,
    body: html`<h1>
        Close old exceptions <span class="muted">One kind at a time, as after loading history</span>
      </h1>
      ${visit.isPost && alert('bad', 'Nothing was closed, since the number has changed. Check it, and close them again.')}
      <form class="card" action="/close">
        ${select(
          'Kind',
          'kind',
          exceptionKindNames.map((one) => [one, nameWords(one)]),
          kind,
        )}
        ${input('That began before', 'before', before, { type: 'date', isRequired: true })}
        <button>Count them</button>
      </form>
      ${count > 0 && exceptionKinds[kind] !== 'warning' && alert('warn', 'Each of these may be a customer with no power, or a missed deadline. Close them together only if you know that all are over.')}
      ${section(`${them} of the kind "${nameWords(kind)}" began before ${before}`, count > 0 && form, html`<a href="/?kind=${kind}">See all of this kind</a>`)}`,
  };
}
