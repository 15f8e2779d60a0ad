import { nameOfCode, valueAt } from '../../edi/elements.js';
import { billingActionCodes } from '../../edi/invoice.js';
import type { Segment } from '../../edi/x12/types.js';
import type { Check } from '../check.js';
import type { SeenSet } from '../seen-set.js';
import { codeCheck, elementCheck, elementName, hasDate, hasValue, qualifierCheck } from './places.js';

const isFinal = ({ type, header, layout }: SeenSet): boolean =>
  type === '867_03' && valueAt(header, layout.finalUsageElement) === layout.finalUsage;

/** Only a customer's last usage completes an order. */
const citesOrder = (seen: SeenSet): boolean =>
  seen.type === '867_03' && seen.find('REF', seen.layout.readOrder) !== undefined;

/** An 867 that is no original, cancel or replacement, and has no summary of usage. */
const isUnknownRead = (seen: SeenSet): boolean =>
  seen.type === '867_03' &&
  nameOfCode(billingActionCodes, valueAt(seen.header, 1)) === null &&
  seen.find('PTD', 'SU') === undefined;

function unreadInHeading({ segments, unread }: SeenSet): Segment[] {
  const firstLoop = segments.findIndex(([tag]) => tag === 'PTD');
  const heading = new Set(firstLoop < 0 ? segments : segments.slice(0, firstLoop));
  return unread.filter((segment) => heading.has(segment));
}

/** The layout of the meter reads that complete a registration. */
export const readChecks = {
  initialRead: codeCheck('initialRead', {
    element: () => 'BPT01',
    means: 'marks an 867_04',
    needs: '867_04',
    codes: (seen) => (seen.type === '867_04' || isUnknownRead(seen) ? [valueAt(seen.header, 1)] : null),
  }),
  initialReadDate: qualifierCheck('initialReadDate', {
    tags: ['DTM'],
    holds: "the date of an 867_04's read",
    needs: '867_04',
    applies: ({ type }) => type === '867_04',
    fits: hasDate,
  }),
  readOrder: qualifierCheck('readOrder', {
    tags: ['REF'],
    holds: 'the order that a read completes',
    needs: '867_04 or final 867_03',
    applies: (seen) => seen.type === '867_04' || isFinal(seen),
    fits: hasValue,
    among: unreadInHeading,
  }),
  finalUsageElement: elementCheck('finalUsageElement', {
    tag: 'BPT',
    holds: 'the mark of a final 867_03',
    needs: 'final 867_03',
    applies: (seen) =>
      citesOrder(seen) || (seen.type === '867_03' && seen.header.slice(5).includes(seen.layout.finalUsage)),
    fits: (value, index, { layout }) => index > 4 && value === layout.finalUsage,
  }),
  finalUsage: codeCheck('finalUsage', {
    element: (layout) => elementName('BPT', layout.finalUsageElement),
    means: 'marks an 867_03 as final',
    needs: 'final 867_03',
    codes(seen) {
      const code = valueAt(seen.header, seen.layout.finalUsageElement);
      return code !== null && (isFinal(seen) || citesOrder(seen)) ? [code] : null;
    },
  }),
} satisfies Record<string, Check>;
