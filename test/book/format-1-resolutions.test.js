import { expect, it } from 'vitest';
import { exceptionId } from '../../src/rules/exceptions/exception.js';
import { premiseExceptions } from '../../src/rules/alarms/premise-exceptions.js';
import { Market } from '../../src/market/market.js';
import { PremiseRun } from '../../src/rules/premise/premise-run.js';
import { parkedResponseOf } from '../../src/rules/orders/parked-response.js';
import { complete, dnp, reject, rnp } from '../../src/testing/builders.js';
import { esiId, retailer } from '../support/book.js';

const at = (when) => Date.parse(`2026-${when}:00-06:00`);
const orderOf = (response, more) => ({ ...parkedResponseOf(response, null).order, isParked: false, ...more });
const D1 = orderOf(complete(dnp('D1'), '2026-03-03T09:00'), { date: '2026-03-02' });
const ours = { ...D1, confirmed: ['confirmed'] };
const R1 = orderOf(reject(rnp('R1', 'D1', { date: '2026-03-04' })), { cites: 'D1', undoes: 'D1' });

/** Format 1 named the payments that it counted, and its resolutions had neither a number nor causes. */
const due = (...payments) =>
  exceptionId('reconnectDue', D1, [retailer.duns, 'completed', ...payments].join(' '));
const stranded = exceptionId('stranded', D1, `${retailer.duns} R1`);

it.each([
  ['stays closed', [D1], { p: '03-03T10:00' }, [due('p')], []],
  [
    'stays closed, though an earlier payment now counts too',
    [D1],
    { o: '02-27T10:00', p: '03-02T10:00' },
    [due('p')],
    [],
  ],
  [
    'stays closed, with what it counted against our own disconnect',
    [ours],
    { n: '02-24T10:00', o: '02-27T00:00', confirmed: '02-27T10:00', p: '03-03T10:00' },
    ['other', due('o', 'p')],
    [],
  ],
  [
    'is open again after another payment',
    [D1],
    { p: '03-03T10:00', q: '03-03T11:00' },
    [due('p')],
    ['reconnectDue'],
  ],
  ['stays closed if its payment was dated ahead', [D1], { p: '03-06T10:00' }, [due('p')], []],
  ['closes a stranding', [D1, R1], {}, [stranded], []],
  ['closes one for a payment at that very time', [D1, R1], { p: '03-05T12:00' }, [stranded], []],
  [
    'closes it only until the next payment',
    [D1, R1],
    { o: '03-03T10:00', p: '03-03T11:00', q: '03-06T10:00' },
    [stranded],
    ['stranded'],
  ],
  ['closes no other', [D1, R1], {}, [due()], ['stranded']],
])('what format 1 resolved %s', (_, orders, payments, resolved, kinds) => {
  const run = new PremiseRun(new Market({}), {
    esiId,
    orders,
    happenings: Object.entries(payments).map(([id, when]) => ({
      type: 'payment.received',
      id,
      at: at(when),
      charges: 'service',
    })),
    resolutions: resolved.map((id) => ({ type: 'resolution', id, at: at('03-05T12:00') })),
    moratoriums: [],
  });
  expect(premiseExceptions(run).map(({ kind }) => kind)).toEqual(kinds);
});
