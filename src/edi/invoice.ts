import { chargeCodes, chargeUnits } from '../market/charges.js';
import { formatDecimal, formatMoney, fromCents, parseDecimal, toCents } from '../market/decimal.js';
import type { Layout } from '../market/layout.js';
import { lookUp } from '../market/purposes.js';
import { badElement, type Decoding } from './decoding.js';
import {
  esiIdSegment,
  ifPresent,
  nameOfCode,
  optionalDate,
  optionalRef,
  partySegments,
  readDate,
  valueAt,
  writeDate,
} from './elements.js';
import type { InvoiceLine, InvoiceMessage, Period } from './messages.js';
import { quote } from './x12/problem.js';
import type { Segment } from './x12/types.js';

export const billingActionCodes = { original: '00', cancel: '01', replace: '05' } as const;

export const invoiceTypes: Readonly<Record<string, string>> = {
  PR: 'monthly',
  FB: 'final',
  BD: 'late payment',
  '26': 'after the final bill',
  A5: 'tampering',
};

/** What an IT1 or SLN loop says of all the charges in it. */
type LoopFacts = Pick<InvoiceLine, 'period' | 'workDate' | 'serviceOrderNumber'>;
const noFacts: LoopFacts = { period: null, workDate: null, serviceOrderNumber: null };

/** Cents, from an element with two implied decimals or, if `inDollars`, with a real point. */
function readAmount(decoding: Decoding, segment: Segment, index: number, inDollars = false): number | null {
  const text = valueAt(segment, index);
  if (text === null) return null;
  const amount = parseDecimal(text);
  const hasPoint = text.includes('.');
  const cents = amount && toCents(inDollars || hasPoint ? amount : { ...amount, scale: 2 });
  if (cents === null || !Number.isSafeInteger(cents)) {
    return decoding.refuse([segment, index], `${quote(text)} is no amount`, badElement);
  }
  if (hasPoint && !inDollars) {
    const message = `${text} has a decimal point where whole cents belong. It is read as ${formatMoney(cents)}; tell the TDSP.`;
    decoding.warn('amountInDollars', [segment, index], message);
  }
  return cents;
}

function readPeriod(decoding: Decoding, dtm: Segment): Period | null {
  const [from, to] = (valueAt(dtm, 6) ?? '').split('-').map(readDate);
  if (from && to) return { from, to };
  decoding.violation(
    [dtm, 6],
    `${quote(dtm[6] ?? '')} is no range of dates; it must be CCYYMMDD-CCYYMMDD. It was left out.`,
  );
  return null;
}

/** Its loop's facts are left empty, since they may come after it. */
function readCharge(decoding: Decoding, sac: Segment, loop: string | null, subline: number): InvoiceLine {
  const [indicator, code, unit] = [valueAt(sac, 1) ?? '', valueAt(sac, 4) ?? '', valueAt(sac, 9)];
  if (indicator !== 'C' && indicator !== 'N') decoding.unknownCode([sac, 1], 'Charge indicator', indicator);
  if (!lookUp(chargeCodes, code)) decoding.unknownCode([sac, 4], 'Charge code', code);
  if (unit !== null && !lookUp(chargeUnits, unit)) decoding.unknownCode([sac, 9], 'Unit', unit);
  if (valueAt(sac, 14) !== null && valueAt(sac, 13) === null) {
    decoding.violation(
      [sac, 14],
      `SAC14 is ${quote(sac[14] ?? '')} with no SAC13. A description belongs in SAC15.`,
    );
  }
  const number = (index: number): string | null => {
    const text = valueAt(sac, index);
    return text === null || parseDecimal(text)
      ? text
      : decoding.refuse([sac, index], `${quote(text)} is no number`, badElement);
  };
  const amountCents = readAmount(decoding, sac, 5);
  const [rate, quantity, demand] = [number(8), number(10), number(11)];
  return {
    loop,
    subline,
    charged: indicator === 'C',
    code,
    amountCents,
    rate,
    unit,
    quantity,
    demand,
    description: valueAt(sac, 15),
    period: null,
    workDate: null,
    serviceOrderNumber: null,
  };
}

export function decodeInvoice(decoding: Decoding, big: Segment): InvoiceMessage | null {
  const { layout, otherSegments } = decoding;
  const { reference, date } = decoding.header(big, 2, 1);
  const header = { reference, date, time: null, cites: null as string | null, otherSegments };
  const totals = { dueDate: null as string | null, totalCents: null as number | null };
  const taxes: InvoiceMessage['taxes'] = [];
  const charges: [InvoiceLine, LoopFacts][] = [];
  let loop: string | null = null;
  let subline = 0;
  let itemFacts = { ...noFacts };
  let facts = itemFacts;

  decoding.walk(big, (segment, tag, qualifier) => {
    if (tag === 'IT1') [loop, facts] = [valueAt(segment, 9), (itemFacts = { ...noFacts })];
    else if (tag === 'SLN') [subline, facts] = [subline + 1, { ...itemFacts }];
    else if (tag === 'SAC') charges.push([readCharge(decoding, segment, loop, subline), facts]);
    else if (tag === 'DTM' && qualifier === '944') facts.period = readPeriod(decoding, segment);
    else if (tag === 'DTM' && qualifier === layout.invoicedWork) facts.workDate = decoding.date(segment, 2);
    else if (tag === 'REF' && qualifier === layout.serviceOrderNumber) {
      facts.serviceOrderNumber = valueAt(segment, 2);
    } else if (tag === 'REF' && qualifier === layout.originalInvoice) header.cites = valueAt(segment, 2);
    else if (tag === 'ITD') totals.dueDate = decoding.date(segment, layout.dueDateElement);
    else if (tag === 'TDS') totals.totalCents = readAmount(decoding, segment, 1);
    else if (tag === 'TXI') {
      const amountCents = readAmount(decoding, segment, 2, true) ?? 0;
      taxes.push({ kind: qualifier, amountCents, added: valueAt(segment, 7) === layout.addedTax });
    } else return tag === 'CTT';
    return true;
  });

  const action = nameOfCode(billingActionCodes, valueAt(big, 8));
  const [invoiceType, usageReference] = [valueAt(big, 7), valueAt(big, 5)];
  const tdsp = decoding.sendingTdsp(big);
  if (!action) decoding.refuse([big, 8], `BIG08 is ${quote(big[8] ?? '')}, but an invoice has 00, 01 or 05`);
  if (action === 'cancel' && !header.cites) {
    decoding.refuse(
      [big, 8],
      `This cancel has no REF~${layout.originalInvoice}, so the invoice that it cancels is unknown`,
    );
  }
  if (action === 'replace' && !header.cites) {
    decoding.violation(
      [big, 8],
      `This replacement has no REF~${layout.originalInvoice}, so the invoice that it replaces is unknown.`,
    );
  }
  if (!lookUp(invoiceTypes, invoiceType ?? '')) {
    decoding.unknownCode([big, 7], 'Invoice type', invoiceType ?? '');
  }
  if ((invoiceType === 'BD' || invoiceType === '26') && usageReference !== null) {
    decoding.violation(
      [big, 5],
      `BIG05 is not used on an invoice of type ${invoiceType}, which bills no usage.`,
    );
  }
  if (totals.totalCents === null) {
    decoding.violation([big], 'There is no TDS with a total, so the total cannot be checked.');
  }
  if (!tdsp || !action) return null;
  // Spreading the two would give every line a hidden class of its own, which only a full collection frees.
  const lines = charges.map(([charge, shared]) => Object.assign(charge, shared));
  const { esiId, retailer } = decoding;
  return {
    type: '810_02',
    ...header,
    action,
    invoiceType,
    esiId,
    tdsp,
    retailer,
    usageReference,
    ...totals,
    lines,
    taxes,
  };
}

function writeLines(lines: readonly InvoiceLine[], layout: Layout): Segment[] {
  let items = 0;
  return lines.flatMap((line, index) => {
    const previous = lines[index - 1];
    const startsItem = line.loop !== previous?.loop;
    const subline: Segment[] = [
      ['SLN', String(line.subline), '', 'A'],
      ...optionalDate(layout.invoicedWork, line.workDate),
      ...ifPresent(line.period, ({ from, to }) => [
        'DTM',
        '944',
        '',
        '',
        '',
        'RD8',
        `${writeDate(from)}-${writeDate(to)}`,
      ]),
      ...optionalRef(layout.serviceOrderNumber, line.serviceOrderNumber),
    ];
    const { code, amountCents, rate, unit, quantity, demand, description } = line;
    const values = [code, amountCents, '', '', rate, unit, quantity, demand, '', '', '', description];
    return [
      ...(startsItem ? [['IT1', String(++items), '', '', '', '', 'SV', 'EL', 'C3', line.loop ?? '']] : []),
      ...(startsItem || line.subline !== previous.subline ? subline : []),
      ['SAC', line.charged ? 'C' : 'N', '', 'EU', ...values.map((value) => String(value ?? ''))],
    ];
  });
}

export function encodeInvoice(invoice: InvoiceMessage, layout: Layout): Segment[] {
  const { date, reference, usageReference, invoiceType, action } = invoice;
  const lines = writeLines(invoice.lines, layout);
  return [
    [
      'BIG',
      writeDate(date),
      reference,
      '',
      '',
      usageReference ?? '',
      '',
      invoiceType ?? '',
      billingActionCodes[action],
    ],
    ...optionalRef(layout.originalInvoice, invoice.cites),
    ...esiIdSegment(invoice.esiId),
    ...invoice.otherSegments,
    ...partySegments(invoice, 'tdsp'),
    ...ifPresent(invoice.dueDate, (due) => [
      'ITD',
      ...Array<string>(layout.dueDateElement - 1).fill(''),
      writeDate(due),
    ]),
    ...lines,
    ...invoice.taxes.map(({ kind, amountCents, added }) => {
      return [
        'TXI',
        kind,
        formatDecimal(fromCents(amountCents)),
        '',
        '',
        '',
        '',
        added ? layout.addedTax : 'O',
      ];
    }),
    ...ifPresent(invoice.totalCents, (cents) => ['TDS', String(cents)]),
    ['CTT', String(lines.filter(([tag]) => tag === 'IT1').length)],
  ];
}
