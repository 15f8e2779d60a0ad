import { valueAt, valuesFrom } from '../../edi/elements.js';
import type { RegistrationMessage } from '../../edi/registration-messages.js';
import { isRegistrationType, typeOf814 } from '../../edi/registration.js';
import type { Segment } from '../../edi/x12/types.js';
import type { Layout } from '../../market/layout.js';
import { kindOpenedBy } from '../../rules/registrations/entries.js';
import type { Check } from '../check.js';
import type { SeenSet } from '../seen-set.js';
import { hasReasonCode, owesReason } from './orders.js';
import { codeCheck, elementCheck, elementName, hasDate, qualifierCheck } from './places.js';
import { isUnknownUpdate } from './premise-updates.js';

const registrationIn = ({ message }: SeenSet): RegistrationMessage | null =>
  message && 'sender' in message ? message : null;

/** BGN01 to BGN04 are the same on every set. */
const isFreeElement = (index: number): boolean => index > 4;

const outcomeElement = (layout: Layout): string => elementName('BGN', layout.registrationOutcomeElement);

/** The decoder reads 9 as 09. */
const isUnexecutableCode = (code: string, { registrationUnexecutable }: Layout): boolean =>
  code.padStart(2, '0') === registrationUnexecutable.padStart(2, '0');

/** An unknown code is taken to end the order if it comes with a reason for that. */
function outcomeCodes(seen: SeenSet, wantsPermit: boolean): string[] | null {
  const { layout } = seen;
  const code = seen.type === '814_28' ? valueAt(seen.header, layout.registrationOutcomeElement) : null;
  if (code === null) return null;
  if (isUnexecutableCode(code, layout)) return wantsPermit ? null : [layout.registrationUnexecutable];
  const isPermit = code === layout.registrationPermit || !seen.find('REF', layout.unexecutableReason);
  return isPermit === wantsPermit ? [code] : null;
}

/** An unknown ASI01 is taken to accept unless the set rejects in some other way. */
function answerCodes(seen: SeenSet, wantsReject: boolean): (string | null)[] | null {
  const { type, header, layout } = seen;
  if (!isRegistrationType(type) || type === '814_28' || valueAt(header, 1) !== '11') return null;
  const code = valueAt(seen.all('ASI')[0], 1);
  return (registrationIn(seen)?.answer === 'reject' || code === layout.registrationRejected) === wantsReject
    ? [code]
    : null;
}

function senderMarks(seen: SeenSet): (string | null)[] | null {
  const sender = registrationIn(seen)?.sender;
  if (!sender) return null;
  const marks = (sender === 'retailer' ? ['SJ'] : ['AY', '8S']).map((role) =>
    valueAt(seen.find('N1', role), 6),
  );
  return [marks.find((mark) => mark === seen.layout.senderMark) ?? marks.find(Boolean) ?? null];
}

/** The date may stand under a qualifier that we read as another date. An unread one is likelier. */
function otherDates({ unread, segments, layout }: SeenSet): readonly Segment[] {
  if (unread.some(([tag]) => tag === 'DTM')) return unread;
  return segments.filter((segment) => valueAt(segment, 1) !== layout.iterationCounter);
}

const dateCheck = (
  key: 'moveInDate' | 'moveOutDate' | 'selfSelectedDate' | 'scheduledStart' | 'scheduledEnd',
  holds: string,
  needs: string,
  applies: (message: RegistrationMessage) => boolean,
): Check =>
  qualifierCheck(key, {
    tags: ['DTM'],
    holds,
    needs,
    applies(seen) {
      const message = registrationIn(seen);
      return message !== null && applies(message);
    },
    fits: hasDate,
    among: otherDates,
  });

/** The layout of the 814s that begin, answer, cancel or change a registration. */
export const registrationChecks = {
  registrationTypeElement: elementCheck('registrationTypeElement', {
    tag: 'BGN',
    holds: "an 814's kind",
    needs: '814',
    applies: (seen) => seen.type.startsWith('814') && !isUnknownUpdate(seen),
    accepts: (_, { type }) => type !== '814',
    fits: (value, index, { header, layout }) =>
      isFreeElement(index) &&
      (value === layout.maintenanceAction ||
        typeOf814(header, { ...layout, registrationTypeElement: index }) !== null),
  }),
  registrationCitesElement: elementCheck('registrationCitesElement', {
    tag: 'BGN',
    holds: "the first request of an 814's order",
    needs: '814 that answers, cancels or changes an order',
    applies: ({ type }) => isRegistrationType(type) && kindOpenedBy(type) === undefined,
    fits: (value, index) => isFreeElement(index) && value.length > 2,
  }),
  registrationOutcomeElement: elementCheck('registrationOutcomeElement', {
    tag: 'BGN',
    holds: 'what an 814_28 is',
    needs: '814_28',
    applies: ({ type }) => type === '814_28',
    fits: (value, index, { layout }) =>
      isFreeElement(index) && (value === layout.registrationPermit || isUnexecutableCode(value, layout)),
  }),
  registrationPermit: codeCheck('registrationPermit', {
    element: outcomeElement,
    means: 'on an 814_28 asks for a permit',
    needs: '814_28 that asks for one',
    codes: (seen) => outcomeCodes(seen, true),
    isOptional: true,
  }),
  registrationUnexecutable: codeCheck('registrationUnexecutable', {
    element: outcomeElement,
    means: 'on an 814_28 says that the order is unexecutable',
    needs: '814_28 that says so',
    codes: (seen) => outcomeCodes(seen, false),
  }),
  registrationAccepted: codeCheck('registrationAccepted', {
    element: () => 'ASI01',
    means: 'accepts',
    needs: '814 that accepts',
    codes: (seen) => answerCodes(seen, false),
  }),
  registrationRejected: codeCheck('registrationRejected', {
    element: () => 'ASI01',
    means: 'rejects',
    needs: '814 that rejects',
    codes: (seen) => answerCodes(seen, true),
  }),
  registrationReject: qualifierCheck('registrationReject', {
    tags: ['REF'],
    holds: "an 814's reject code",
    needs: '814 that rejects',
    applies: (seen) =>
      isRegistrationType(seen.type) && owesReason(seen, 'reject', seen.layout.registrationReject),
    fits: (ref, { layout }) => valueAt(ref, 1) === layout.registrationReject || hasReasonCode(ref),
  }),
  registrationStatus: qualifierCheck('registrationStatus', {
    tags: ['REF'],
    holds: "an 814's other reasons, such as for a cancel",
    needs: '814 with such a reason',
    applies: (seen) => registrationIn(seen) !== null,
    fits: hasReasonCode,
    among: ({ type, unread }) => (type === '814_08' ? unread : []),
    isOptional: true,
  }),
  senderMark: codeCheck('senderMark', {
    element: () => 'N106',
    means: "marks an 814's sender",
    needs: '814 of a registration',
    codes: senderMarks,
  }),
  moveInDate: dateCheck('moveInDate', 'a requested move-in', '814_16', ({ type }) => type === '814_16'),
  moveOutDate: dateCheck('moveOutDate', 'a requested move-out', '814_24', ({ type }) => type === '814_24'),
  selfSelectedDate: dateCheck(
    'selfSelectedDate',
    'the date of a self-selected switch',
    '814_01 for a self-selected switch',
    ({ type, service }) => type === '814_01' && service === 'selfSelectedSwitch',
  ),
  scheduledStart: dateCheck(
    'scheduledStart',
    'a scheduled start',
    '814_05 that accepts',
    ({ type, answer }) => type === '814_05' && answer === 'accept',
  ),
  scheduledEnd: dateCheck(
    'scheduledEnd',
    'a scheduled end',
    '814_25 that accepts',
    ({ type, answer }) => type === '814_25' && answer === 'accept',
  ),
  iterationCounter: qualifierCheck('iterationCounter', {
    tags: ['DTM', 'REF'],
    holds: 'the counter that orders changes of date',
    needs: '814_12',
    applies: ({ message }) => message?.type === '814_12',
    fits: (segment, { layout }) =>
      valueAt(segment, 1) === layout.iterationCounter || /\d{12}/.test(valuesFrom(segment, 2).join('')),
  }),
} satisfies Record<string, Check>;
