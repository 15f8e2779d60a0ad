import { finalRead, initialRead } from '../../src/testing/index.js';
import { bookWith, customer, esiId } from '../support/book.js';
import { march, moveIn, moveOut } from './registration-stories.js';

export const fact = (kind, at, more) => ({ kind, esiId, at: `2026-03-${at}`, ...more });
export const movedIn = (day, fields) => [moveIn('I', 5, day, fields), initialRead('I', march(day))];
export const movedOut = (day) => [moveOut('O', 4, day), finalRead('O', march(day))];

/** Each customer here has come lately, which is confirmed so that the other guards can be heard. */
export async function refusalAfter(items, fields) {
  const book = (await bookWith(...items)).at('2026-03-10T09:00');
  const { problems } = await book.disconnect({
    ...customer,
    esiId,
    requestedDate: march(11),
    confirmed: ['newCustomer'],
    ...fields,
  });
  return problems.filter(({ severity }) => severity === 'error').map(({ code }) => code);
}
