import { readYesNo, valueAt } from '../../edi/elements.js';
import { marksManualMeter, marksRemoteMeter } from '../../edi/premise-update.js';
import { typeOf814 } from '../../edi/registration.js';
import type { Layout } from '../../market/layout.js';
import { noneOf, type Check } from '../check.js';
import type { SeenSet } from '../seen-set.js';
import { codeCheck, elementName, qualifierCheck } from './places.js';

/** An 814 of no kind that we know, which tells of a change to a premise's record. */
export const isUnknownUpdate = (seen: SeenSet): boolean =>
  seen.type === '814' &&
  valueAt(seen.header, seen.layout.registrationTypeElement) !== null &&
  [null, '814_20'].includes(typeOf814(seen.header, seen.layout)) &&
  (seen.find('REF', 'TD') ?? seen.find('REF', seen.layout.switchHold)) !== undefined;

/** Y and N could answer any question. */
export const isPlainlyHoldCode = (code: string | null, { held, notHeld }: Layout): boolean =>
  code !== null && readYesNo(code) === null && (held.includes(code) || notHeld.includes(code));

/** What these codes mean shows only beside the requests, so `Holds` gathers their evidence. */
const holdCodes = (
  key: 'held' | 'notHeld' | 'planHoldCodes' | 'tamperingHoldCodes',
  meaning: string,
  needs: string,
): Check => ({
  says: ({ layout }) => `The codes for ${meaning} are: ${layout[key].join(', ') || 'none'}`,
  unseen: noneOf(needs),
  contradictedBy: 'once',
});

/** The layout of the 814_20. */
export const premiseUpdateChecks = {
  maintenanceAction: codeCheck('maintenanceAction', {
    element: (layout) => elementName('BGN', layout.registrationTypeElement),
    means: 'marks an 814_20',
    needs: '814_20',
    codes: (seen) =>
      seen.type === '814_20' || isUnknownUpdate(seen)
        ? [valueAt(seen.header, seen.layout.registrationTypeElement)]
        : null,
  }),
  switchHold: qualifierCheck('switchHold', {
    tags: ['REF'],
    holds: "a switch hold's code",
    needs: '814_20 that tells of a hold',
    applies: ({ message }) => message?.type === '814_20',
    fits: (ref, { layout }) =>
      valueAt(ref, 1) === layout.switchHold || isPlainlyHoldCode(valueAt(ref, 2), layout),
    isOptional: true,
  }),
  held: holdCodes('held', 'a hold that is on', '814_20 that shows a hold as on'),
  notHeld: holdCodes('notHeld', 'a hold that is off', '814_20 that shows a hold as off'),
  planHoldCodes: holdCodes(
    'planHoldCodes',
    'the payment-plan hold',
    '814_20 that answers a request with a code of that hold alone',
  ),
  tamperingHoldCodes: holdCodes(
    'tamperingHoldCodes',
    'the tampering hold',
    '814_20 that answers a request with a code of that hold alone',
  ),
  specialNeeds: qualifierCheck('specialNeeds', {
    tags: ['REF'],
    holds: "a TDSP's Y or N to special needs",
    needs: '650_04 or 814 that says Y or N',
    applies: ({ message }) =>
      message?.type === '650_04' ||
      message?.type === '814_20' ||
      (message !== null && 'sender' in message && message.sender !== 'retailer'),
    fits: (ref) => readYesNo(valueAt(ref, 2)?.toUpperCase() ?? null) !== null,
    // On an 814_20, an unread Y or N may as well be the switch hold.
    among: ({ type, unread }) => (type === '814_20' ? [] : unread),
    isOptional: true,
  }),
  remoteMeter: {
    says: ({ layout }) => `${layout.remoteMeter} in any REF marks a remotely switched meter`,
    unseen: `${noneOf('814 with that mark')} Nothing in traffic tells which other value would mean it.`,
    observe: ({ type, segments, layout }) =>
      type.startsWith('814_') && segments.some((one) => marksRemoteMeter(one, layout)) ? 'agrees' : null,
  },
  manualMeter: {
    says: ({ layout }) => `${layout.manualMeter.join(' or ')} in any REF of an 814_20 ends that mark`,
    unseen: noneOf('814_20 with that mark'),
    observe: ({ type, segments, layout }) =>
      type === '814_20' && segments.some((one) => marksManualMeter(one, layout)) ? 'agrees' : null,
  },
} satisfies Record<string, Check>;
