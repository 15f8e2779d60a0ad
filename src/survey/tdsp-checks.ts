import { addDays, type IsoDate } from '../market/dates.js';
import type { Tdsp } from '../market/market.js';
import type { TdspProfile } from '../market/tdsps.js';
import { beyondTraffic, noneOf, type Check, type Mending } from './check.js';
import { agreesIf, type Observation, type TdspEvidence } from './evidence.js';
import { withheld, type SeenSet } from './seen-set.js';

const addIt: Mending = {
  note: 'The survey shows no DUNS number from your files. Find it with "txset parse --json", and add that TDSP to tdsps in the settings.',
};

/** Changes each listed TDSP's profile by the values that its traffic showed. */
const mendProfiles =
  (change: (profile: Tdsp, values: string[]) => Partial<TdspProfile>) =>
  (contradicting: readonly TdspEvidence[]): Mending => {
    const changes = contradicting.flatMap(({ tdsp: { profile, isListed }, rivals }) => {
      const values = rivals.flatMap(({ value }) => (value === undefined ? [] : [String(value)]));
      return isListed && values.length > 0 ? [[profile.duns, change(profile, values)] as const] : [];
    });
    if (changes.length > 0) return { setting: { tdsps: Object.fromEntries(changes) } };
    return contradicting.some(({ tdsp }) => !tdsp.isListed) ? addIt : {};
  };

/** A TDSP's list replaces the market's for whole years. */
function holidaysWithout({ calendar, holidays = [] }: Tdsp, worked: readonly IsoDate[]): IsoDate[] {
  const dates = new Set(holidays);
  for (const year of new Set(worked.map((date) => date.slice(0, 4)))) {
    for (let date = `${year}-01-01`; date.startsWith(year); date = addDays(date, 1)) {
      if (calendar.isHoliday(date)) dates.add(date);
    }
  }
  return [...dates].filter((date) => !worked.includes(date)).sort();
}

/** The start that all of a TDSP's ESI IDs share, of a text that is long enough to be one. */
const prefixOf = (esiId: string): string | undefined => /^(10\d{5})[A-Z0-9]{10,29}$/.exec(esiId)?.[1];

function observeDuns({ tdspDuns, tdsp, premiseTdsp }: SeenSet): Observation {
  const where = premiseTdsp ? `, at a premise of ${premiseTdsp.name}` : '';
  return tdspDuns === null ? null : agreesIf(tdsp.isListed, `a DUNS number that is not listed${where}`);
}

function observePrefix({ message, tdsp, tdspDuns, premiseTdsp }: SeenSet): Observation {
  if (!message || message.type === '997' || !message.esiId || tdspDuns === null || !tdsp.isListed) {
    return null;
  }
  if (premiseTdsp === tdsp) return 'agrees';
  // A request may name the wrong premise, and its reject repeats that.
  const isAsked = message.type === '650_01' || ('sender' in message && message.sender === 'retailer');
  if (isAsked || ('answer' in message && message.answer === 'reject')) return null;
  if (premiseTdsp) return [{ found: `a prefix of ${premiseTdsp.name}` }];
  const prefix = prefixOf(message.esiId);
  return [{ found: `prefix ${prefix ?? withheld}`, value: prefix }];
}

/** The calendar, and what sets TDSPs apart. */
export const tdspChecks: Record<string, Check> = {
  holidays: {
    says: () => 'Holidays are observed on the days that we take them to be',
    unseen: noneOf('non-pay disconnects on or around a holiday'),
    contradictedBy: 'once',
    mend: mendProfiles((profile, worked) => ({ holidays: holidaysWithout(profile, worked) })),
  },
  'tdsps.holidays': beyondTraffic(
    'A TDSP has no holidays of its own but those in the settings',
    'A day off looks the same as a day with no orders, or a gap in the files.',
  ),
  'tdsps.duns': {
    says: () => 'Each TDSP has the DUNS number that we list',
    unseen: noneOf('set that names a TDSP'),
    observe: observeDuns,
    mend: () => addIt,
  },
  'tdsps.esiIdPrefixes': {
    says: () => "Each TDSP's ESI IDs start with the prefixes that we list",
    unseen: noneOf('set that names a listed TDSP and a premise'),
    contradictedBy: 'once',
    observe: observePrefix,
    mend: mendProfiles(({ esiIdPrefixes }, found) => ({ esiIdPrefixes: [...esiIdPrefixes, ...found] })),
  },
  'tdsps.unlistedFridayFlag': {
    says: () => 'A TDSP that is not listed applies flag N to overdue disconnects only',
    unseen: noneOf('disconnect with flag N that such a TDSP worked on a Friday'),
    mend: () => ({ note: 'No setting mends this: the TDSP does not keep to the flag.' }),
  },
  'tdsps.unlistedEarlyReconnect': {
    says: () => 'A TDSP that is not listed rejects an early reconnect at once',
    unseen: noneOf('reconnect that such a TDSP rejected with RWD'),
    mend: () => ({ note: `${addIt.note} Give it earlyReconnectHoldHours.` }),
  },
};
