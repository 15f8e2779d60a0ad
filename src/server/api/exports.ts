import type { Producer } from '../http/streamed.js';
import { Refusal } from '../refusal.js';

/** An export holds one of the store's ten connections for as long as its client takes, and payments need the rest. */
const mostAtOnce = 4;

/** Refuses one too many, since in a queue it would wait on other people's clients. */
export function exportLimiter(): (produce: Producer) => Producer {
  let underWay = 0;
  return (produce) => async (write) => {
    if (underWay >= mostAtOnce) {
      const message = `${mostAtOnce} exports are under way already. Try again when one has ended.`;
      throw new Refusal(503, 'Too many exports', message, 'storeLocked');
    }
    underWay++;
    try {
      return await produce(write);
    } finally {
      underWay--;
    }
  };
}
