import {
  isNonPayDisconnect,
  isNonPayReconnect,
  mustCiteDisconnect,
  needsComments,
  needsLocation,
  needsMeter,
} from '../market/purposes.js';
import type { Decoding } from './decoding.js';
import { readYesNo, valueAt } from './elements.js';
import type { OrderRequest } from './messages.js';
import type { Segment } from './x12/types.js';

/** The syntax notes of the YNQ. */
export function checkQuestion(decoding: Decoding, ynq: Segment): void {
  const has = (index: number): boolean => valueAt(ynq, index) !== null;
  if (readYesNo(valueAt(ynq, 2)) === null) decoding.violation([ynq, 2], 'YNQ02 must be Y or N.');
  if (Number(has(1)) + Number(has(9)) + Number(has(10)) > 1) {
    decoding.violation([ynq, 9], 'Only one of YNQ01, YNQ09 and YNQ10 may be present.');
  }
  if (has(3) !== has(4)) decoding.violation([ynq, 3], 'YNQ03 and YNQ04 come together or not at all.');
  if (has(9) && valueAt(ynq, 8) !== '9') {
    decoding.violation([ynq, 8], 'YNQ08 must be 9 when YNQ09 gives a code.');
  }
}

function checkChain(
  decoding: Decoding,
  { action, cites, purpose, reference }: OrderRequest,
  bgn: Segment,
): void {
  if (cites === reference) {
    decoding.violation([bgn, 6], "BGN06 repeats BGN02; it must give the earlier request's reference.");
  }
  if (action !== 'original') {
    if (cites === null) {
      decoding.violation([bgn, 6], `BGN06 is empty, but a ${action} must give the original's BGN02.`);
    }
    if (isNonPayDisconnect(purpose)) {
      decoding.violation(
        [bgn, 8],
        `BGN08 asks for a ${action}, which ${purpose} does not allow. Send a reconnect to stop it.`,
      );
    } else if (isNonPayReconnect(purpose) && action === 'change') {
      decoding.violation(
        [bgn, 8],
        `BGN08 asks for a change, which ${purpose} does not allow. Cancel it and send another.`,
      );
    }
  } else if (cites === null && mustCiteDisconnect(purpose)) {
    decoding.violation(
      [bgn, 6],
      `BGN06 is empty, but ${purpose} must give the disconnect's BGN02. Use RC003 after another retailer's disconnect.`,
    );
  } else if (cites !== null && !mustCiteDisconnect(purpose) && !isNonPayReconnect(purpose)) {
    decoding.violation([bgn, 6], `BGN06 is not used on an original ${purpose}. Leave it empty.`);
  }
}

/** The guides' rules for a 650_01 as a whole. */
export function checkRequest(
  decoding: Decoding,
  request: OrderRequest,
  bgn: Segment,
  purposeRef?: Segment,
): void {
  checkChain(decoding, request, bgn);
  if (request.tdsp === null) decoding.violation([bgn], "There is no N1~8S with the TDSP's DUNS number.");
  if (request.action === 'cancel') return;
  const { purpose } = request;
  const lacks = (what: string): void => decoding.violation([purposeRef, 2], `${purpose} needs ${what}.`);
  if (isNonPayDisconnect(purpose) && request.fridayAuthorized === null) {
    lacks('a Friday authorization: a YNQ with DCF, answered Y or N');
  }
  if (needsLocation(purpose) && request.location === null) {
    lacks('a location: a YNQ with MTR, PDL or ROL, answered Y');
  }
  if (needsComments(purpose) && request.comments === null) lacks('comments in an MTX');
  if (needsMeter(purpose) && request.meter === null) lacks('the meter to remove in a REF~MG');
}
