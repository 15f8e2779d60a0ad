import type { Notice, PremiseUpdate } from '../../edi/messages.js';
import { familyOfTypes } from '../family/family.js';
import { historyOfMessage } from '../family/history.js';
import { keys } from '../journal/keys.js';

const noticeWords: Record<Notice['action'], string> = {
  suspend: 'Notice of a suspension or planned outage',
  terminate: 'Notice that service is terminated',
  reactivate: 'Notice that service is reactivated',
  cancel: 'An earlier notice is cancelled',
  other: 'Notice of a kind that we do not know',
};

const describeNotice = ({ action, reason }: Notice): string =>
  noticeWords[action] + (reason ? ` (${reason})` : '');

function describeUpdate({ switchHold, switchHoldCode }: PremiseUpdate): string {
  if (switchHold !== null) return `The TDSP shows the switch hold as ${switchHold ? 'on' : 'off'}`;
  return switchHoldCode === null
    ? "The TDSP changed the premise's record"
    : `The TDSP sent unknown switch-hold code ${switchHoldCode}`;
}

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
  describe(_, entry, withEdi) {
    const { content } = entry;
    const summary = content.type === '650_04' ? describeNotice(content) : describeUpdate(content);
    return [historyOfMessage(entry, summary, withEdi)];
  },
});
