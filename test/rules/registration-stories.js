import { registrationMessage } from '../../src/testing/index.js';

export const march = (day) => `2026-03-${String(day).padStart(2, '0')}`;

const ask = (type) => (reference, sent, date, fields) =>
  registrationMessage(type, reference, { date: march(sent), requestedDate: date && march(date), ...fields });

/** Each takes its reference, the day in March on which it is sent, and the day that it is for. */
export const [moveIn, moveOut, switchIn] = ['814_16', '814_24', '814_01'].map(ask);

let serial = 0;

/** A later message of an order, sent on a day in March. */
export const about = (type, order, sent, fields) =>
  registrationMessage(type, `M${++serial}`, { cites: order, date: march(sent), ...fields });

export const scheduled = (order, sent, date, fields) =>
  about('814_05', order, sent, { scheduledDate: march(date), ...fields });
export const rejected = (type, order, sent, code) =>
  about(type, order, sent, { answer: 'reject', reasons: [{ code, text: null }] });
export const cancelledByErcot = (order, sent) => about('814_08', order, sent, { sender: 'market' });
