import type {
  InvoiceLine,
  InvoiceMessage,
  Period,
  UnmeteredUsage,
  UsageMessage,
} from '../../edi/messages.js';
import {
  add,
  areWithin,
  formatDecimal,
  multiply,
  parseDecimal,
  toCents,
  zero,
  type Decimal,
} from '../../market/decimal.js';
import { fault, type Fault } from './finding.js';

const numberOf = (text: string | null): Decimal => parseDecimal(text) ?? zero;
const sumOf = (values: readonly (string | null)[]): Decimal => values.map(numberOf).reduce(add, zero);
const isEqual = (a: Decimal, b: Decimal): boolean => areWithin(a, b, zero);

/** What a loop says of a line's unit: its devices for a line billed by the each, its kWh for one by the kWh. */
const measuredBy = (loop: UnmeteredUsage, { unit }: InvoiceLine): string | null =>
  unit === 'EA' ? loop.devices : loop.kwh;

function checkProratedSubline(
  lines: readonly InvoiceLine[],
  { from, to }: Period,
  usage: UsageMessage,
): Fault[] {
  const range = `${from} to ${to}`;
  const loops = usage.unmetered.filter(({ period }) => period?.from === from && period.to === to);
  const place = `Line ${lines[0]?.subline}`;
  if (loops.length === 0) {
    return [
      fault(
        'prorationMismatch',
        `${place} bills ${range}, but usage ${usage.reference} has no unmetered loop for those dates. Ask which is right.`,
      ),
    ];
  }
  // Several kinds of device can share a range, and may be billed apart or together.
  const together = {
    devices: formatDecimal(sumOf(loops.map(({ devices }) => devices))),
    kwh: formatDecimal(sumOf(loops.map(({ kwh }) => kwh))),
  };
  const compared = lines.filter(
    ({ unit, quantity }) => quantity !== null && (unit === 'EA' || unit === 'KH'),
  );
  const [closest] = [...loops, { period: null, deviceType: null, kwhEach: null, ...together }]
    .map((loop) => ({
      loop,
      wrong: compared.filter(
        (line) =>
          measuredBy(loop, line) !== null &&
          !isEqual(numberOf(line.quantity), numberOf(measuredBy(loop, line))),
      ),
    }))
    .sort((a, b) => a.wrong.length - b.wrong.length);
  if (!closest || closest.wrong.length === 0) return [];

  const { loop, wrong } = closest;
  const differences = new Set(
    wrong.map(
      (line) =>
        `${line.quantity} ${line.unit === 'EA' ? 'devices' : 'kWh'} where the usage has ${measuredBy(loop, line)}`,
    ),
  );
  const priced = (line: InvoiceLine, quantity: string | null): number =>
    toCents(multiply(numberOf(line.rate), numberOf(quantity)));
  const excess = wrong.reduce(
    (cents, line) =>
      cents + (line.charged ? priced(line, line.quantity) - priced(line, measuredBy(loop, line)) : 0),
    0,
  );
  return [
    fault(
      'prorationMismatch',
      `${place}, for ${range}, bills ${[...differences].join(', and ')}. Ask for a corrected invoice.`,
      excess,
    ),
  ];
}

function checkProration({ lines }: InvoiceMessage, usage: UsageMessage): Fault[] {
  const sublines = new Map<number, InvoiceLine[]>();
  for (const line of lines) {
    if (line.period && line.loop === 'RATE') {
      sublines.set(line.subline, [...(sublines.get(line.subline) ?? []), line]);
    }
  }
  const faults = [...sublines.values()].flatMap((own) =>
    own[0]?.period ? checkProratedSubline(own, own[0].period, usage) : [],
  );

  const loops = sumOf(usage.unmetered.map(({ kwh }) => kwh));
  const summaries = usage.summaries.map(({ kwh }) => kwh);
  const addsUp = [...summaries.map(numberOf), sumOf(summaries)].some((total) => isEqual(total, loops));
  if (usage.unmetered.length > 0 && summaries.length > 0 && !addsUp) {
    const cause = `The unmetered loops of usage ${usage.reference} come to ${formatDecimal(loops)} kWh, but its summary says ${formatDecimal(sumOf(summaries))}`;
    faults.push(fault('prorationMismatch', `${cause}. Ask for corrected usage.`));
  }
  return faults;
}

/** Only monthly and final bills have any. */
export const needsUsage = ({ invoiceType }: InvoiceMessage): boolean =>
  invoiceType === 'PR' || invoiceType === 'FB';

export const usageBilledBy = (
  { usageReference }: InvoiceMessage,
  reports: readonly UsageMessage[],
): UsageMessage | undefined =>
  reports.find(({ reference, action }) => reference === usageReference && action !== 'cancel');

/** Holds an invoice against the usage that its BIG05 names. */
export function checkUsage(
  invoice: InvoiceMessage,
  isOpen: boolean,
  reports: readonly UsageMessage[],
): Fault[] {
  const { usageReference } = invoice;
  if (!needsUsage(invoice)) return [];
  if (usageReference === null) {
    return [
      fault(
        'usageMissing',
        'BIG05 names no usage, which a monthly or final invoice must. Ask which 867_03 it bills.',
      ),
    ];
  }
  const usage = usageBilledBy(invoice, reports);
  if (!usage) {
    return [
      fault(
        'usageMissing',
        `No 867_03 for this premise has reference ${usageReference}. Ingest it, or ask the TDSP for it.`,
      ),
    ];
  }
  if (isOpen && reports.some(({ action, cites }) => action === 'cancel' && cites === usageReference)) {
    return [
      fault(
        'usageMissing',
        `Usage ${usageReference} was cancelled, but this invoice is still open. Ask for it to be cancelled too.`,
      ),
    ];
  }
  return checkProration(invoice, usage);
}
