import type { Instant } from '../../market/dates.js';
import { always, type Care } from '../exceptions/exception.js';
import type { ChangeDetail } from '../family/changes.js';
import type { RecordKind } from '../family/record.js';
import { keys } from '../journal/keys.js';
import { rankOf, rankOfTime } from '../journal/rank.js';
import type { Power } from './power.js';

/** What is stored of a premise. */
export interface PremiseData {
  esiId: string;
  power: Power;
  switchHold: boolean | null;
  since: Instant | null;
  owedSince: Instant | null;
  account: string | null;
  /** Whether `owedSince` is the date of a reconnect, which may be yet to come. */
  isBooked: boolean;
  powerDueAt: Instant | null;
  care: Care | null;
  /** The marks of what the book could do there, one to a line, so that a write can tell which it has brought about. */
  remedies: string | null;
}

/** A premise that nothing has happened to. */
export const ordinaryPremise = (esiId: string): PremiseData => ({
  esiId,
  power: 'on',
  switchHold: null,
  since: null,
  owedSince: null,
  account: null,
  isBooked: false,
  powerDueAt: null,
  care: null,
  remedies: null,
});

/** From when `owedSince` counts. Undefined if no power is owed. */
export const owedFrom = ({
  owedSince,
  isBooked,
}: Pick<PremiseData, 'owedSince' | 'isBooked'>): Instant | undefined =>
  owedSince === null ? undefined : isBooked ? owedSince : always;

/** Those that are owed power first, then those without it, each for the longest time first. */
export function rankOfPremise({ esiId, power, since, owedSince }: PremiseData): string {
  const owed = owedSince === null ? 'not' : rankOfTime(owedSince);
  return rankOf(owed, power === 'on' ? 'on' : rankOfTime(since ?? 0), esiId);
}

export const premiseKind: RecordKind<PremiseData> = {
  name: 'premise',
  index: (premise) => ({
    account: premise.account,
    ownerKey: keys.premise(premise.esiId),
    esiId: premise.esiId,
    owedFrom: owedFrom(premise),
  }),
  rank: rankOfPremise,
  changes(before, after) {
    const { esiId = '' } = after ?? before ?? {};
    const [old, { power, switchHold }] = [before ?? ordinaryPremise(esiId), after ?? ordinaryPremise(esiId)];
    const disconnected = power === 'off';
    const changes: ChangeDetail[] = [];
    if ((old.power === 'off') !== disconnected) changes.push({ type: 'power', esiId, disconnected });
    if (old.switchHold !== switchHold) changes.push({ type: 'switchHold', esiId, switchHold });
    return changes;
  },
};
