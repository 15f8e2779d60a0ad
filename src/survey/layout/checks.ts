import type { Layout } from '../../market/layout.js';
import { slipsOneIn, type Check, type Mending } from '../check.js';
import type { TdspEvidence } from '../evidence.js';
import { billingChecks } from './billing.js';
import { orderChecks } from './orders.js';
import { premiseUpdateChecks } from './premise-updates.js';
import { readChecks } from './reads.js';
import { registrationChecks } from './registrations.js';

/** A key of the layout with no check does not compile. */
const byKey: Record<keyof Layout, Check> = {
  ...orderChecks,
  ...premiseUpdateChecks,
  ...billingChecks,
  ...registrationChecks,
  ...readChecks,
};

function mendList(key: keyof Layout, listed: readonly string[], rows: readonly TdspEvidence[]): Mending {
  const codes = new Set(listed);
  const rivals = rows.flatMap((row) => row.rivals).filter(({ value }) => value !== undefined);
  if (rivals.length === 0) {
    return { note: 'Nothing shows what the code means. Give the survey your requests too, or look it up.' };
  }
  for (const { value, isWronglyListed } of rivals) codes[isWronglyListed ? 'delete' : 'add'](String(value));
  return { setting: { layout: { [key]: [...codes] } } };
}

function mendValue(
  key: keyof Layout,
  contradicting: readonly TdspEvidence[],
  all: readonly TdspEvidence[],
): Mending {
  const counts = new Map<string | number, number>();
  for (const { value, count } of contradicting.flatMap((row) => row.rivals)) {
    if (value !== undefined) counts.set(value, (counts.get(value) ?? 0) + count);
  }
  const [best, next] = [...counts].sort(([, a], [, b]) => b - a);
  if (!best) return { note: 'No setting mends this, since nothing that we could read stands in its place.' };
  const [value, count] = best;
  if (next?.[1] === count) {
    return { note: `Several fit equally well. Set layout.${key} to the one that your guide names.` };
  }
  const setting = { layout: { [key]: value } };
  const fitsAll = all.every(({ agree, differ, rivals }) => {
    const settable = rivals.filter((rival) => rival.value !== undefined);
    const commonest = settable.filter((rival) => rival.count === settable[0]?.count);
    const isItsChoice = settable.length === 0 || commonest.some((rival) => rival.value === value);
    return isItsChoice && agree * slipsOneIn <= agree + differ;
  });
  return fitsAll
    ? { setting }
    : { setting, note: 'There is one layout for all TDSPs, and this does not fit all of the traffic.' };
}

export const layoutChecks: Record<string, Check> = Object.fromEntries(
  (Object.keys(byKey) as (keyof Layout)[]).map((key): [string, Check] => [
    `layout.${key}`,
    {
      ...byKey[key],
      mend(contradicting, { layout }, all) {
        const assumed = layout[key];
        return Array.isArray(assumed)
          ? mendList(key, assumed, contradicting)
          : mendValue(key, contradicting, all);
      },
    },
  ]),
);
