import { valueAt } from '../edi/elements.js';
import { isKnownPurpose, transactionTypeOf } from '../market/purposes.js';
import { beyondTraffic, noneOf, type Check } from './check.js';
import { invoicePositionChecks } from './layout/billing.js';
import { layoutChecks } from './layout/checks.js';
import { rivalCode } from './layout/places.js';
import { tdspChecks } from './tdsp-checks.js';
import { deadlineCheck } from './times/durations.js';

const noPayments = 'Payments are in no transaction.';

/** Only the TDSP's text can give a code's meaning. It is compared here, and never shown. */
const reasonCheck = (code: string): Record<string, Check> => ({
  [`reasons.${code}`]: {
    says: ({ reasons }) => `${code} means "${reasons[code]}"`,
    unseen: `${noneOf(`${code} whose text says so`)} Other wording may mean the same, so traffic cannot contradict it.`,
    observe({ message, market }) {
      const meaning = ` ${market.reasons[code]} `.toLowerCase();
      const reasons = message && 'reasons' in message ? message.reasons : [];
      const texts = reasons.filter((reason) => reason.code === code).map(({ text }) => ` ${text} `);
      return texts.some((text) => text.toLowerCase().replace(/\W+/g, ' ').includes(meaning))
        ? 'agrees'
        : null;
    },
  },
});

const deadlineChecks: Record<string, Check> = {
  'deadlines.countFromBusinessDay': beyondTraffic(
    'A count of business days that starts on a day off takes the next business day as day 0',
    'It shows when work was done, and not how the TDSP counted.',
  ),
  ...deadlineCheck(
    'reconnectHours',
    'A reconnect is worked in time',
    'reconnect with the times of its sending and its work',
  ),
  ...deadlineCheck(
    'remoteReconnectHours',
    'A reconnect at a remotely switched meter is worked in time',
    'timed reconnect at a meter that an 814 had marked',
  ),
  ...deadlineCheck(
    'sameDayCutoffHour',
    'A same-day, weekend or holiday reconnect is worked in time',
    'timed reconnect with such a priority',
  ),
  ...deadlineCheck(
    'standardCutoffHour',
    'A standard reconnect after non-payment is worked in time',
    'timed standard reconnect',
  ),
  ...deadlineCheck('responseBusinessDays', 'A request is answered in time', '650_01 with its 650_02'),
  ...deadlineCheck(
    'meterTestResponseBusinessDays',
    'A meter test is answered in time',
    'meter test with its 650_02',
  ),
  ...deadlineCheck(
    'holdConfirmationBusinessDays',
    "A hold's 814_20 comes in time",
    'switch-hold request with its 814_20',
  ),
  'deadlines.latePayoffCountsNextDay': beyondTraffic(
    'A plan paid off after 22:00 or on a day off counts as paid on the next business day',
    noPayments,
  ),
  ...deadlineCheck(
    'registrationAnswerBusinessDays',
    'A registration is answered in time',
    'registration with its answer',
  ),
  ...deadlineCheck(
    'registrationReadBusinessDays',
    "A registration's meter read comes in time",
    'scheduled registration with its read',
  ),
  ...deadlineCheck(
    'moveInAnswerBusinessHours',
    'An urgent move-in is answered in time',
    'urgent move-in with the times of its sending and its answer',
  ),
  ...deadlineCheck(
    'cancelBusinessDays',
    "A replaced invoice's cancel comes in time",
    'replacement with its cancel',
  ),
  'deadlines.tamperingHoldRemoval': beyondTraffic(
    "A tampering hold has the same deadline for removal as a payment plan's",
    noPayments,
  ),
};

/** Our own readings, where the rules are silent. */
const readingChecks: Record<string, Check> = {
  'readings.overdueFromRequestedDate': beyondTraffic(
    'The days until a disconnect is overdue count from its requested date',
    'No transaction says that an order is overdue. The times show how long each TDSP takes from that date.',
  ),
  'readings.recentPayment': beyondTraffic('A recent payment counts against a disconnect', noPayments),
  'readings.prepaidWeekend': beyondTraffic(
    "A prepaid customer's disconnect may not be sent at the weekend",
    'It is a reading of the law, and binds the retailer.',
  ),
  'readings.unaskedHold': beyondTraffic(
    'A hold that the TDSP adds unasked may be the tampering one',
    'An unasked hold looks the same as one whose request is not in the files.',
  ),
  'readings.paymentOnTheHour': beyondTraffic(
    'A payment at exactly 12:00, 17:00 or 19:00 gets the earlier deadline',
    noPayments,
  ),
  'readings.sameDayFee': beyondTraffic(
    'A same-day reconnect fee is the whole fee, and a prepaid priority justifies it',
    "An invoice shows what was billed. Only the TDSP's tariff says what was due.",
  ),
  'readings.invoiceChain': beyondTraffic(
    'A cancel or replacement may cite the first invoice of its chain',
    'The book takes the first or the latest, so neither would contradict it.',
  ),
  'readings.backdated': {
    says: () => 'The TDSP rejects a non-pay request that is backdated',
    unseen: noneOf('backdated request with its answer'),
  },
  'readings.noFridayFlag': {
    says: () => 'A disconnect with no Friday flag is treated as N',
    unseen: noneOf('disconnect with no flag that N would have kept off a Friday'),
  },
  'readings.purposeFamily': {
    says: () => 'A purpose code that we do not know joins the family of its first two letters',
    unseen: noneOf('650 with such a code'),
    observe(seen) {
      const { message, header } = seen;
      const purpose = message && 'purpose' in message ? message.purpose : null;
      const family = purpose === null || isKnownPurpose(purpose) ? undefined : transactionTypeOf(purpose);
      if (family === undefined) return null;
      return valueAt(header, 7) === family ? 'agrees' : [rivalCode(seen, 'BGN07 ', valueAt(header, 7))];
    },
  },
};

/** Every assumption in docs/rules.md, by its id in the report. */
export const checks: Readonly<Record<string, Check>> = {
  ...layoutChecks,
  ...invoicePositionChecks,
  ...deadlineChecks,
  ...tdspChecks,
  ...reasonCheck('FME'),
  ...reasonCheck('T022'),
  ...reasonCheck('T018'),
  ...readingChecks,
};
