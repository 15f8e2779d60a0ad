import type { Layout } from '../market/layout.js';
import type { Decoding } from './decoding.js';
import {
  esiIdSegment,
  ifPresent,
  nameOfCode,
  optionalDate,
  optionalRef,
  partySegments,
  valueAt,
  writeDate,
  writeTime,
} from './elements.js';
import type { Answer, OrderResponse } from './messages.js';
import { appendComments, readBgn, readPurpose, serviceOrderLevel, writeBgn } from './service-order.js';
import { quote } from './x12/problem.js';
import type { Segment } from './x12/types.js';

export const answerCodes: Record<Answer, string> = {
  complete: '51',
  unexecutable: '9',
  reject: 'U',
  accept: 'WQ',
  permitRequired: 'PT',
};

function readDetail(
  decoding: Decoding,
  response: OrderResponse,
  segment: Segment,
  tag: string,
  qualifier: string,
): boolean {
  const { layout } = decoding;
  if (tag === 'REF') {
    const value = valueAt(segment, 2);
    if (qualifier === '7G' || qualifier === layout.unexecutableReason) {
      response.reasons.push({ code: value ?? '', text: valueAt(segment, 3) });
    } else if (qualifier === layout.serviceOrderNumber) {
      response.serviceOrderNumber = value ?? valueAt(segment, 3);
    } else if (qualifier === 'MG' && response.meter === null) response.meter = value;
    else return false;
  } else if (tag === 'DTM' && qualifier === layout.completion) {
    const date = decoding.date(segment, 2);
    const work = date === null ? null : decoding.moment(segment, 2, date);
    [response.completedDate, response.completedTime] = [work?.date ?? null, work?.time ?? null];
  } else if (tag === 'DTM' && qualifier === layout.meterRead) {
    response.meterReadDate = decoding.date(segment, 2);
  } else if (tag === 'MTX') response.comments = appendComments(response.comments, segment);
  else return tag === 'HL';
  return true;
}

export function decodeResponse(decoding: Decoding, bgn: Segment): OrderResponse | null {
  const { reference, date, time, cites, otherSegments } = readBgn(decoding, bgn);
  const answer = nameOfCode(answerCodes, valueAt(bgn, 8));
  const response: OrderResponse = {
    type: '650_02',
    reference,
    date,
    time,
    answer: answer ?? 'reject',
    cites: cites ?? '',
    purpose: null,
    esiId: null,
    tdsp: { name: null, duns: '' },
    retailer: null,
    reasons: [],
    serviceOrderNumber: null,
    completedDate: null,
    completedTime: null,
    meter: null,
    meterReadDate: null,
    comments: null,
    otherSegments,
  };
  const purposeRefs: Segment[] = [];
  decoding.walk(bgn, (segment, tag, qualifier) =>
    tag === 'REF' && qualifier === '8X'
      ? purposeRefs.push(segment) > 0
      : readDetail(decoding, response, segment, tag, qualifier),
  );

  const tdsp = decoding.sendingTdsp(bgn);
  if (!answer) {
    decoding.refuse([bgn, 8], `BGN08 is ${quote(bgn[8] ?? '')}, but a response has 51, 9, U, WQ or PT`);
  }
  if (!cites) decoding.refuse([bgn, 6], 'BGN06 is empty, so the request that this answers is unknown');
  if (!tdsp || !answer || !cites) return null;
  response.tdsp = tdsp;
  response.retailer = decoding.retailer;
  response.esiId = decoding.esiId;
  response.purpose = readPurpose(decoding, bgn, purposeRefs);
  // A request may be rejected for lacking a purpose code, so its reject need not have one.
  if (response.purpose === null && answer !== 'reject') {
    decoding.violation(
      [bgn],
      'There is no REF~8X with a purpose code, which a 650_02 needs. It is matched by BGN06 alone.',
    );
  }
  return response;
}

export function encodeResponse(response: OrderResponse, layout: Layout): Segment[] {
  const reasonQualifier = response.answer === 'reject' ? '7G' : layout.unexecutableReason;
  return [
    writeBgn('11', response, response.purpose, answerCodes[response.answer]),
    ...partySegments(response, 'tdsp'),
    serviceOrderLevel,
    ...response.reasons.map(({ code, text }) => ['REF', reasonQualifier, code, text ?? '']),
    ...optionalRef('8X', response.purpose),
    ...optionalRef('MG', response.meter),
    ...optionalRef(layout.serviceOrderNumber, response.serviceOrderNumber),
    ...esiIdSegment(response.esiId),
    ...ifPresent(response.completedDate, (date) => [
      'DTM',
      layout.completion,
      writeDate(date),
      writeTime(response.completedTime),
    ]),
    ...optionalDate(layout.meterRead, response.meterReadDate),
    ...ifPresent(response.comments, (text) => ['MTX', layout.comments, text]),
    ...response.otherSegments,
  ];
}
