import { formatForPeople } from '../../market/central-time.js';
import { compareText } from '../../market/dates.js';
import { isNonPayDisconnect } from '../../market/purposes.js';
import { newException, type StoredException } from '../exceptions/exception.js';
import { isArrival } from '../family/happening.js';
import { mayBeRounded, roundingsOf } from '../input/esi-id.js';
import { only, type Entry } from '../journal/entry.js';
import { hasAccount, keys } from '../journal/keys.js';
import { standing } from '../journal/standing.js';
import type { StoredPremiseFact } from '../journal/stored-facts.js';
import type { PremiseSources } from '../premise-state.js';
import { factFamily } from './family.js';
import { happeningsOfFacts, paymentsIn } from './happenings.js';
import { isHeard } from './uncounted.js';

// A payment is stray if nothing else shows that its ESI ID is a premise, and it would count at one that is off.

const mostNamed = 5;

export const standingPayments = (entries: readonly Entry[]): StoredPremiseFact[] =>
  standing(entries, 'fact').filter((fact) => paymentsIn(fact).length > 0);

/** Whether a premise's entries show that it is one. Other facts than an arrival may come from the same bad list. */
export const showsPremise = (entries: readonly Entry[]): boolean =>
  entries.some(({ type }) => !Object.hasOwn(factFamily, type)) || happeningsOfFacts(entries).some(isArrival);

/** Usage shows it too. An invoice is not taken to, since one that arrives has no premise derived again. */
export const hasUsage = (billing: readonly Entry[]): boolean => only(billing, '867_03').length > 0;

/** Where the premises that a payment may have been meant for are named. */
export const keysOfLikelyPremises = ({ esiId, account }: StoredPremiseFact): string[] => [
  ...(mayBeRounded(esiId) ? [keys.rounded(esiId)] : []),
  ...(account === undefined ? [] : [keys.account(account)]),
];

/** The other way round: where the payments that may have been meant for a premise are filed. */
export function keysOfStrayPayments({ esiId, entries, orders }: PremiseSources): string[] {
  const named = [...orders, ...only(entries, 'fact').map(({ content }) => content)];
  return [
    ...roundingsOf(esiId).map(keys.premise),
    ...named.flatMap(({ account }) => (account ? keys.account(account) : [])),
  ];
}

interface Match {
  esiId: string;
  isRounded: boolean;
  isSameAccount: boolean;
}

function exceptionFor({ id, esiId, at }: StoredPremiseFact, matches: readonly Match[]): StoredException {
  const weight = ({ isRounded, isSameAccount }: Match): number =>
    Number(isRounded) + 2 * Number(isSameAccount);
  const named = matches
    .toSorted((a, b) => weight(b) - weight(a) || compareText(a.esiId, b.esiId))
    .slice(0, mostNamed)
    .map((one) => `${one.esiId} (${one.isSameAccount ? 'the same account' : 'the same once rounded'})`);
  const more = matches.length > mostNamed ? ` or ${matches.length - mostNamed} more` : '';
  return newException('unmatched', {
    about: { esiId, reference: null },
    cause: id,
    since: at,
    message: `The payment of ${formatForPeople(at)} is for ${esiId}, which the book does not know. It may be for ${named.join(' or ')}${more}, where the power is off. If so, record it there today, and retract ${id}.`,
  });
}

/** By payment id. The rules themselves say whether a payment would count, in a run that has it. */
export function strayExceptions(
  payments: readonly StoredPremiseFact[],
  likely: readonly PremiseSources[],
): Map<string, StoredException> {
  const matches = new Map(payments.map((payment): [StoredPremiseFact, Match[]] => [payment, []]));
  for (const sources of likely) {
    const [{ esiId }, { power, account }] = [sources, sources.run()];
    if (power === 'on') continue;
    const run = sources.run({ supposing: payments.flatMap(paymentsIn) });
    // Only its disconnects file a premise under its rounded ESI ID.
    const roundings = sources.orders.some(({ purpose }) => isNonPayDisconnect(purpose))
      ? roundingsOf(esiId)
      : [];
    for (const [payment, found] of matches) {
      const isRounded = roundings.includes(payment.esiId);
      const isSameAccount = payment.account !== undefined && hasAccount({ account }, payment.account);
      if ((isRounded || isSameAccount) && isHeard(run, payment.id)) {
        found.push({ esiId, isRounded, isSameAccount });
      }
    }
  }
  return new Map(
    [...matches].flatMap(([payment, found]) =>
      found.length > 0 ? [[payment.id, exceptionFor(payment, found)]] : [],
    ),
  );
}
