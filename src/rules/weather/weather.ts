import { plainProblem, type Problem } from '../../edi/x12/problem.js';
import { countyNamed } from '../../market/counties.js';
import { readFact } from '../facts/read-fact.js';
import { lastDayOf } from '../journal/county-keys.js';
import type { StoredMoratorium } from '../journal/stored-facts.js';
import { readAlerts } from './alerts.js';
import { readNotice } from './notice.js';
import type { Reading } from './reading.js';

/** A county's weather moratorium, as the book has it. */
export interface ListedMoratorium {
  /** For `retract`. */
  id: string;
  county: string;
  from: string;
  /** The last day on which disconnects are barred. */
  to: string;
  /** The weather service's `alert`, a TDSP's `notice`, or a fact that was `recorded`. */
  source: 'alert' | 'notice' | 'recorded';
}

/** Which moratoriums to list. */
export interface MoratoriumFilter {
  /** Only those in force on this day, as YYYY-MM-DD. */
  on?: string;
}

/** What came of reading alerts or a notice. */
export interface WeatherReport {
  /** Counties for which something was new. */
  recorded: number;
  /** Counties for which nothing was. */
  duplicate: number;
  problems: Problem[];
}

export const mostWeatherCharacters = 20_000_000;

export const sourceWords: Record<ListedMoratorium['source'], string> = {
  alert: "The weather service's alert",
  notice: "A TDSP's notice",
  recorded: 'Recorded as a fact',
};

export function toListed(moratorium: StoredMoratorium): ListedMoratorium {
  const { id, county, from, source = 'recorded' } = moratorium;
  return { id, county: countyNamed(county) ?? county, from, to: lastDayOf(moratorium), source };
}

/** Most alerts update an earlier one, and add no day to it. */
function withoutRepeats(all: Reading['moratoriums']): Reading['moratoriums'] {
  const kept = new Map<string, Reading['moratoriums']>();
  for (const one of all) {
    const others = kept.get(one.county) ?? [];
    if (others.some(({ from, to }) => from <= one.from && one.to <= to)) continue;
    kept.set(one.county, [...others.filter(({ from, to }) => from < one.from || one.to < to), one]);
  }
  return [...kept.values()].flat();
}

/** The moratoriums in a text, which is told to be alerts or a notice by its content. */
export function readWeather(text: string): { moratoriums: StoredMoratorium[]; problems: Problem[] } {
  if (text.length > mostWeatherCharacters) {
    return {
      moratoriums: [],
      problems: [
        plainProblem(
          'error',
          'limitExceeded',
          `It is over ${mostWeatherCharacters} characters. Give it in parts.`,
        ),
      ],
    };
  }
  const plain = text.replace(/^\uFEFF/, '');
  const source = /^\s*\{/.test(plain) ? 'alert' : 'notice';
  const { moratoriums, problems } = (source === 'alert' ? readAlerts : readNotice)(plain);
  const stored = withoutRepeats(moratoriums).flatMap((one): StoredMoratorium[] => {
    const fact = readFact({ kind: 'moratorium', ...one });
    if (Array.isArray(fact)) problems.push(...fact);
    return Array.isArray(fact) || fact.type !== 'moratorium' ? [] : [{ ...fact, source }];
  });
  return { moratoriums: stored, problems };
}
