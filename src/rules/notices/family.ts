import type { Notice, PremiseUpdate } from '../../edi/messages.js';
import { marksManualMeter } from '../../edi/premise-update.js';
import { endOfDay, startOfDay } from '../../market/central-time.js';
import type { Market } from '../../market/market.js';
import { lookUp } from '../../market/purposes.js';
import { familyOfTypes } from '../family/family.js';
import type { Happening, HoldSighting, ServiceNotice } from '../family/happening.js';
import { historyOfMessage } from '../family/history.js';
import { exactTimeOf, only, timeOf, type Entry } from '../journal/entry.js';
import { keys } from '../journal/keys.js';

const noticeWords: Record<Notice['action'], string> = {
  suspend: 'Notice of a suspension or planned outage',
  terminate: 'Notice that service is terminated',
  reactivate: 'Notice that service is reactivated',
  cancel: 'An earlier notice is cancelled',
  other: 'Notice of a kind that we do not know',
};

const noticeEvents = { terminate: 'service.terminated', reactivate: 'service.reactivated' } as const;

const describeNotice = ({ action, reason }: Notice): string =>
  noticeWords[action] + (reason ? ` (${reason})` : '');

function describeUpdate({ switchHold, switchHoldCode }: PremiseUpdate): string {
  if (switchHold !== null) return `The TDSP shows the switch hold as ${switchHold ? 'on' : 'off'}`;
  return switchHoldCode === null
    ? "The TDSP changed the premise's record"
    : `The TDSP sent unknown switch-hold code ${switchHoldCode}`;
}

/** A file's sets join the journal in the order in which they stand in it. */
const placeOf = ({ envelopes, id }: Entry): [number, number] => [
  Math.min(Number.MAX_SAFE_INTEGER, ...envelopes.map(({ interchange }) => Number(interchange?.control) || 0)),
  id,
];

/** A suspension is often only notice of a planned outage, so its reason decides. */
function serviceNotices({ layout }: Market, entries: readonly Entry[]): ServiceNotice[] {
  const notices = only(entries, '650_04');
  const cancelled = notices
    .filter(({ content }) => content.action === 'cancel')
    .map(({ content }) => content.cites);
  return notices.flatMap((entry) => {
    const { action, reason, reference: id, tdsp, date } = entry.content;
    const isCut = action === 'suspend' && layout.suspensionsThatCutPower.includes(reason ?? '');
    const type = isCut ? 'service.suspended' : lookUp(noticeEvents, action);
    if (!type || cancelled.includes(id)) return [];
    return [
      { type, id, at: exactTimeOf(entry) ?? startOfDay(date), place: placeOf(entry), tdsp: tdsp.duns, date },
    ];
  });
}

const holdSightings = (entries: readonly Entry[]): HoldSighting[] =>
  only(entries, '814_20').flatMap((entry) => {
    const { switchHold, hold = null, reference: id } = entry.content;
    return switchHold === null
      ? []
      : [
          {
            type: switchHold ? 'hold.added' : 'hold.removed',
            id,
            at: timeOf(entry),
            place: placeOf(entry),
            hold,
          },
        ];
  });

/** What the TDSP says of the customer's special needs, and of the meter. */
const designations = ({ layout }: Market, entries: readonly Entry[]): Happening[] =>
  [...only(entries, '650_04'), ...only(entries, '814_20')].flatMap((entry) => {
    const { content } = entry;
    const { specialNeeds, reference: id, date } = content;
    const happenings: Happening[] = [];
    // With no time of day, special needs are taken to have come late and to have ended early.
    const at = exactTimeOf(entry) ?? (specialNeeds ? endOfDay(date) : startOfDay(date));
    if (specialNeeds !== undefined) {
      happenings.push({
        type: specialNeeds ? 'needs.added' : 'needs.removed',
        id,
        at,
        place: placeOf(entry),
      });
    }
    if (content.type !== '814_20') return happenings;
    // One that has both marks may be giving the old value beside the new, so the longer time stands.
    const isManual = content.otherSegments.some((segment) => marksManualMeter(segment, layout));
    if (isManual || content.remoteMeter) {
      happenings.push({ type: 'meter.marked', id, at, place: placeOf(entry), isRemote: !isManual });
    }
    return happenings;
  });

/** What a TDSP says of a premise unasked: the 650_04 and the 814_20. */
export const noticeFamily = familyOfTypes(['650_04', '814_20'], {
  recordKinds: [],
  // A TDSP's notices share one series of references with its responses.
  seriesOf: ({ content }) => `${content.type.slice(0, 3)} ${content.tdsp.duns}`,
  keysOf: ({ content: { type, reference, esiId } }) => ({
    identity: keys.fromTdsp(reference),
    filedUnder: [keys.premise(esiId)],
    affects: type === '814_20' ? [keys.holds(esiId)] : [],
    premise: esiId,
  }),
  derive: () => null,
  happenings: (market, entries) => [
    ...serviceNotices(market, entries),
    ...holdSightings(entries),
    ...designations(market, entries),
  ],
  describe(_, entry, withEdi) {
    const { content } = entry;
    const summary = content.type === '650_04' ? describeNotice(content) : describeUpdate(content);
    const needs =
      content.specialNeeds === undefined ? '' : `. Special needs: ${content.specialNeeds ? 'yes' : 'no'}`;
    return [historyOfMessage(entry, summary + needs, withEdi)];
  },
});
