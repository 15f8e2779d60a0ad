import type {
  Acknowledgement,
  Answer,
  InvoiceLine,
  InvoiceMessage,
  Message,
  Notice,
  OrderRequest,
  OrderResponse,
  Party,
  PremiseUpdate,
  Reason,
  UsageMessage,
} from '../edi/messages.js';
import { writeInterchange, type InterchangeOptions } from '../edi/write.js';
import { isNonPayDisconnect, needsComments, needsLocation, needsMeter } from '../market/purposes.js';
import { routeOf } from './route.js';

/** What a built message says unless it is told otherwise. The date is a Monday, and the premise is Oncor's. */
export const defaults: { date: string; esiId: string; retailer: Party; tdsp: Party } = {
  date: '2026-03-02',
  esiId: '10443720000000001',
  retailer: { name: 'EXAMPLE POWER', duns: '123456789' },
  tdsp: { name: 'ONCOR', duns: '1039940674000' },
};

const header = (
  reference: string,
): Pick<OrderRequest, 'reference' | 'date' | 'time' | 'otherSegments' | 'esiId' | 'retailer'> & {
  tdsp: Party;
} => ({
  ...defaults,
  reference,
  time: null,
  otherSegments: [],
});

/** An original 650_01 with all that its purpose code needs, requested for its own date. */
export function request(
  purpose: string,
  reference: string,
  fields: Partial<OrderRequest> = {},
): OrderRequest {
  return {
    ...header(reference),
    type: '650_01',
    action: 'original',
    cites: null,
    purpose,
    customer: {
      name: 'SAMPLE CUSTOMER',
      additionalNames: [],
      address: ['1 EXAMPLE ST'],
      city: 'DALLAS',
      state: 'TX',
      zip: '75201',
      contactName: 'SAMPLE CUSTOMER',
      phones: ['2145550100'],
    },
    priority: '01',
    specialNeeds: false,
    requestedDate: fields.date ?? defaults.date,
    notBefore: null,
    meter: needsMeter(purpose) ? 'M1' : null,
    device: null,
    location: needsLocation(purpose) ? 'MTR' : null,
    fridayAuthorized: isNonPayDisconnect(purpose) ? false : null,
    callAhead: null,
    comments: needsComments(purpose) ? 'SEE THE CUSTOMER' : null,
    ...fields,
  };
}

/** A disconnect for non-payment, with Friday flag N. */
export const dnp = (reference: string, fields: Partial<OrderRequest> = {}): OrderRequest =>
  request('DC001', reference, fields);

/** A reconnect that cites its disconnect. */
export const rnp = (
  reference: string,
  disconnect: string,
  fields: Partial<OrderRequest> = {},
): OrderRequest => request('RC001', reference, { cites: disconnect, ...fields });

/** A change to an original. */
export function change(
  reference: string,
  original: OrderRequest,
  fields: Partial<OrderRequest> = {},
): OrderRequest {
  return { ...original, reference, action: 'change', cites: original.reference, ...fields };
}

/** A cancel of an original. */
export function cancel(
  reference: string,
  original: OrderRequest,
  fields: Partial<OrderRequest> = {},
): OrderRequest {
  return change(reference, original, { action: 'cancel', ...fields });
}

/** The request that a response answers. Given only its reference, the response names no purpose or premise. */
export type Answered = OrderRequest | string;

function response(
  answer: Answer,
  to: Answered,
  reasons: Reason[],
  fields: Partial<OrderResponse>,
): OrderResponse {
  const asked = typeof to === 'string' ? null : to;
  const cites = typeof to === 'string' ? to : to.reference;
  return {
    ...header(`${answer.slice(0, 3).toUpperCase()}${cites}`.slice(0, 30)),
    ...(asked && { date: asked.date, retailer: asked.retailer, tdsp: asked.tdsp ?? defaults.tdsp }),
    type: '650_02',
    answer,
    cites,
    purpose: asked?.purpose ?? null,
    esiId: asked?.esiId ?? null,
    reasons,
    serviceOrderNumber: null,
    completedDate: null,
    completedTime: null,
    meter: null,
    meterReadDate: null,
    comments: null,
    ...fields,
  };
}

/** A 51. `at` is when the work was done, in Central time: `2026-03-03T09:19`, or the date alone. */
export function complete(to: Answered, at?: string, fields: Partial<OrderResponse> = {}): OrderResponse {
  const [date, time] = at?.split('T') ?? [];
  const work = date
    ? { date, completedDate: date, completedTime: time ? `${time}:00`.slice(0, 8) : null }
    : {};
  return response('complete', to, [], { ...work, ...fields });
}

/** A U. */
export const reject = (to: Answered, code = 'A13', fields: Partial<OrderResponse> = {}): OrderResponse =>
  response('reject', to, [{ code, text: code === 'A13' ? 'SEE THE TDSP' : null }], fields);

/** A 9. */
export const unexecutable = (
  to: Answered,
  code = 'V005',
  fields: Partial<OrderResponse> = {},
): OrderResponse => response('unexecutable', to, [{ code, text: null }], fields);

/** A WQ, which answers a change or a cancel. */
export const accept = (to: Answered, fields: Partial<OrderResponse> = {}): OrderResponse =>
  response('accept', to, [], fields);

/** A PT. */
export const permitRequired = (to: Answered, fields: Partial<OrderResponse> = {}): OrderResponse =>
  response('permitRequired', to, [], fields);

/** An 814_20 that shows the switch hold as on or off. */
export function holdUpdate(
  reference: string,
  switchHold: boolean,
  fields: Partial<PremiseUpdate> = {},
): PremiseUpdate {
  return { ...header(reference), type: '814_20', cites: null, switchHold, switchHoldCode: null, ...fields };
}

/** A 650_04. */
export function notice(reference: string, action: Notice['action'], fields: Partial<Notice> = {}): Notice {
  return { ...header(reference), type: '650_04', cites: null, action, reason: null, ...fields };
}

/** A 997 for a group of requests. It rejects the sets with these control numbers, and accepts the rest. */
export function acknowledgement(group: number, rejectedSets: string[] = []): Acknowledgement {
  const sets = rejectedSets.map((control) => ({ code: '650', control, rejected: true, errors: ['5'] }));
  // Our writer counts the sets that are listed, so one that passed keeps the group as a whole from being rejected.
  const passed = sets.length > 0 ? [{ code: '650', control: '9999', rejected: false, errors: [] }] : [];
  return {
    type: '997',
    functionalId: 'MO',
    group: String(group),
    rejected: false,
    sets: [...sets, ...passed],
    otherSegments: [],
  };
}

/** One charge of an invoice, for one of something at a rate that makes the amount right. */
export function charge(code: string, amountCents: number, fields: Partial<InvoiceLine> = {}): InvoiceLine {
  const rate = (amountCents / 100).toFixed(2);
  return {
    loop: 'ACCOUNT',
    subline: 0,
    charged: true,
    code,
    amountCents,
    rate,
    unit: 'EA',
    quantity: '1',
    demand: null,
    description: null,
    period: null,
    workDate: null,
    serviceOrderNumber: null,
    ...fields,
  };
}

/** An 810_02 that adds up and needs no usage. Each line has an SLN of its own unless it gives its `subline`. */
export function bill(
  reference: string,
  lines: InvoiceLine[],
  fields: Partial<InvoiceMessage> = {},
): InvoiceMessage {
  return {
    ...header(reference),
    type: '810_02',
    action: 'original',
    cites: null,
    invoiceType: '26',
    usageReference: null,
    dueDate: '2026-04-06',
    lines: lines.map((line, index) => ({ ...line, subline: line.subline || index + 1 })),
    taxes: [],
    totalCents: lines.reduce((total, line) => total + (line.charged ? (line.amountCents ?? 0) : 0), 0),
    ...fields,
  };
}

/** An 867_03 with a summary. */
export function usage(reference: string, kwh: number, fields: Partial<UsageMessage> = {}): UsageMessage {
  const summaries = [{ period: { from: '2026-02-01', to: '2026-03-01' }, kwh: String(kwh) }];
  return {
    ...header(reference),
    type: '867_03',
    action: 'original',
    cites: null,
    summaries,
    unmetered: [],
    ...fields,
  };
}

/**
 * Messages as EDI text, each in an interchange of its own, sent at 08:00 on its date.
 * Their control numbers count up from `controlNumber`, which is 1 unless given.
 */
export function toEdi(
  messages: Message | readonly Message[],
  options: Partial<InterchangeOptions> = {},
): string {
  const write = (message: Message, index: number): string => {
    const { date, retailer, tdsp } = message.type === '997' ? defaults : message;
    return writeInterchange([message], {
      ...routeOf(message, (retailer ?? defaults.retailer).duns, (tdsp ?? defaults.tdsp).duns),
      at: `${date}T08:00`,
      ...options,
      controlNumber: (options.controlNumber ?? 1) + index,
    });
  };
  return [messages].flat().map(write).join('\n');
}
