import { plainProblem } from '../edi/x12/problem.js';
import { compareText } from '../market/dates.js';
import { factKeys, standingMoratoriums } from '../rules/facts/family.js';
import { keysOfWeatherOn, weatherKeys } from '../rules/journal/county-keys.js';
import { standing } from '../rules/journal/standing.js';
import {
  readWeather,
  toListed,
  type ListedMoratorium,
  type MoratoriumFilter,
  type WeatherReport,
} from '../rules/weather/weather.js';
import { recordRead } from './facts.js';
import type { Session } from './session.js';
import { waitForUpgrade } from './state/standing.js';

/** Nearly all of a poll is known already, so only what is new takes a turn at writing. */
export async function recordWeather(session: Session, text: string, dryRun = false): Promise<WeatherReport> {
  const { moratoriums, problems } = readWeather(text);
  const unknown = await session.read(async (journal) => {
    await journal.load(moratoriums.map(({ id }) => factKeys.id(id)));
    return moratoriums.filter((one) => {
      const known = journal.under(factKeys.id(one.id));
      if (known.length > 0 && standing(known, 'moratorium').length === 0) {
        const { county, from, to } = toListed(one);
        const cause = `The moratorium in ${county} from ${from} to ${to} was retracted, and a repeat does not bring it back.`;
        problems.push(
          plainProblem(
            'warning',
            'retracted',
            `${cause} To have it again, record it as a fact with a note, or use the console's Weather page.`,
          ),
        );
      }
      return known.length === 0;
    });
  });
  const results = dryRun ? null : await recordRead(session, unknown);
  const fresh = unknown.filter((_, index) => results?.[index]?.outcome !== 'duplicate');
  const [all = 0, recorded = 0] = [moratoriums, fresh].map(
    (some) => new Set(some.map(({ county }) => county)).size,
  );
  return { recorded, duplicate: all - recorded, problems };
}

/** By county, and then by date. */
export const rankOfMoratorium = ({ county, from, to, id }: ListedMoratorium): string =>
  [county, from, to, id].join(' ');

export function listMoratoriums(session: Session, { on }: MoratoriumFilter): Promise<ListedMoratorium[]> {
  return session.read(async (journal) => {
    // An earlier format filed them all under one key.
    if (on !== undefined) waitForUpgrade(journal, 'finished');
    const keys = on === undefined ? [weatherKeys.all] : keysOfWeatherOn(null, [on]);
    await journal.load(keys);
    return standingMoratoriums(journal, keys)
      .map(toListed)
      .filter(({ from, to }) => on === undefined || (from <= on && on <= to))
      .sort((a, b) => compareText(rankOfMoratorium(a), rankOfMoratorium(b)));
  });
}
