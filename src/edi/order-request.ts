import { disconnectLocations, type DisconnectLocation } from '../market/codes.js';
import type { Layout } from '../market/layout.js';
import { readCustomerSegment, writeCustomer } from './customer.js';
import type { Decoding } from './decoding.js';
import {
  esiIdSegment,
  ifPresent,
  nameOfCode,
  optionalDate,
  optionalRef,
  partySegments,
  readYesNo,
  valueAt,
  writeYesNo,
} from './elements.js';
import type { OrderRequest } from './messages.js';
import { checkQuestion, checkRequest } from './request-rules.js';
import { appendComments, readBgn, readPurpose, serviceOrderLevel, writeBgn } from './service-order.js';
import { quote } from './x12/problem.js';
import type { Segment } from './x12/types.js';

export const actionCodes = { original: 'IT', change: '2', cancel: 'C' } as const;

const isLocation = (code: string): code is DisconnectLocation => Object.hasOwn(disconnectLocations, code);

function readReference(request: OrderRequest, ref: Segment, qualifier: string): boolean {
  const value = valueAt(ref, 2);
  if (qualifier === 'PH' && request.priority === null) request.priority = value;
  else if (qualifier === 'SU' && readYesNo(value) !== null) request.specialNeeds ||= readYesNo(value);
  else if (qualifier === 'MG' && request.meter === null) request.meter = value;
  else if (qualifier === 'ADE' && request.device === null) request.device = value;
  else return false;
  return true;
}

function readQuestion(decoding: Decoding, request: OrderRequest, ynq: Segment): boolean {
  checkQuestion(decoding, ynq);
  const [answer, code] = [readYesNo(valueAt(ynq, 2)), valueAt(ynq, 9) ?? ''];
  if (code === 'DCF' && request.fridayAuthorized === null) request.fridayAuthorized = answer;
  else if (code === decoding.layout.callAhead) request.callAhead = answer;
  else if (isLocation(code) && answer && request.location === null) request.location = code;
  else return false;
  return answer !== null;
}

export function decodeRequest(decoding: Decoding, bgn: Segment): OrderRequest | null {
  const { reference, date, time, cites, otherSegments } = readBgn(decoding, bgn);
  const action = nameOfCode(actionCodes, valueAt(bgn, 8));
  const request: OrderRequest = {
    type: '650_01',
    reference,
    date,
    time,
    action: action ?? 'original',
    cites,
    purpose: '',
    esiId: '',
    retailer: { name: null, duns: '' },
    tdsp: null,
    customer: null,
    priority: null,
    specialNeeds: null,
    requestedDate: null,
    notBefore: null,
    meter: null,
    device: null,
    location: null,
    fridayAuthorized: null,
    callAhead: null,
    comments: null,
    otherSegments,
  };
  const purposeRefs: Segment[] = [];
  let inCustomer = false;
  decoding.walk(bgn, (segment, tag, qualifier) => {
    if (tag === 'N1' || tag === 'HL') inCustomer = tag === 'N1' && qualifier === '8R' && !request.customer;
    if (inCustomer && readCustomerSegment(decoding, request, segment)) return true;
    if (tag === 'REF') {
      return qualifier === '8X' ? purposeRefs.push(segment) > 0 : readReference(request, segment, qualifier);
    }
    if (tag === 'YNQ') return readQuestion(decoding, request, segment);
    if (tag === 'MTX') request.comments = appendComments(request.comments, segment);
    else if (tag === 'DTM' && qualifier === '211') request.requestedDate = decoding.date(segment, 2);
    else if (tag === 'DTM' && qualifier === decoding.layout.notBefore) {
      request.notBefore = decoding.date(segment, 2);
    } else return tag === 'HL';
    return true;
  });

  const purpose = readPurpose(decoding, bgn, purposeRefs);
  const esiId = decoding.requiredEsiId(bgn);
  const { retailer } = decoding;
  if (!action) decoding.refuse([bgn, 8], `BGN08 is ${quote(bgn[8] ?? '')}, but a request has IT, 2 or C`);
  if (!purpose) {
    decoding.refuse(
      [purposeRefs[0] ?? bgn],
      'There is no REF~8X with a purpose code, so the work is unknown',
    );
  }
  if (!retailer) decoding.refuse([bgn], 'There is no N1~SJ with a DUNS number, so the sender is unknown');
  if (!action || !purpose || !esiId || !retailer) return null;
  request.purpose = purpose;
  request.esiId = esiId;
  request.retailer = retailer;
  request.tdsp = decoding.tdsp;
  checkRequest(decoding, request, bgn, purposeRefs[0]);
  return request;
}

export function encodeRequest(request: OrderRequest, layout: Layout): Segment[] {
  const question = (code: string, answer: boolean): Segment => [
    'YNQ',
    '',
    writeYesNo(answer),
    '',
    '',
    '',
    '',
    '',
    '9',
    code,
  ];
  return [
    writeBgn('13', request, request.purpose, actionCodes[request.action]),
    ...(request.customer ? writeCustomer(request.customer) : []),
    ...partySegments(request, 'retailer'),
    serviceOrderLevel,
    ['REF', '8X', request.purpose],
    ...optionalRef('ADE', request.device),
    ...optionalRef('MG', request.meter),
    ...optionalRef('PH', request.priority),
    ...esiIdSegment(request.esiId),
    ...ifPresent(request.specialNeeds, (value) => ['REF', 'SU', writeYesNo(value)]),
    ...optionalDate('211', request.requestedDate),
    ...optionalDate(layout.notBefore, request.notBefore),
    ...ifPresent(request.callAhead, (value) => question(layout.callAhead, value)),
    ...ifPresent(request.location, (code) => question(code, true)),
    ...ifPresent(request.fridayAuthorized, (value) => question('DCF', value)),
    ...ifPresent(request.comments, (text) => ['MTX', layout.comments, text]),
    ...request.otherSegments,
  ];
}
