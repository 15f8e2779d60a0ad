// What the true worlds share: a clock, and the story that the book is told. They import nothing from the product.

const minutesPerStep = 20;
const morning = 8 * 60;
const twoDigits = (value) => String(value).padStart(2, '0');

/** A Monday morning in March, with nothing told yet. */
export const dawn = { day: 2, minute: morning, story: [], hasLost: false };

export const hoursOf = ({ day, minute }) => day * 24 + minute / 60;

export const timeOf = ({ day, minute }) =>
  `${twoDigits(day)}T${twoDigits(Math.floor(minute / 60))}:${twoDigits(minute % 60)}`;

/** A copy of a world, one step later and changed by `happen`. */
export function after(world, happen) {
  const next = JSON.parse(JSON.stringify(world));
  next.minute += minutesPerStep;
  happen(next);
  return next;
}

export const tell = (world, words) => world.story.push(`${timeOf(world)} ${words}`);

/** How a TDSP's answers give their time. */
export const answerStyles = {
  timed: (world, words) => tell(world, words),
  /** The message says when it was sent, but not when the work was done. */
  stamped: (world, words) => tell(world, words.endsWith('worked') ? `${words} +untimed` : words),
  dated: (world, words) => world.story.push(`${twoDigits(world.day)} ${words}`),
};

export const answer = (world, words) => answerStyles[world.answers](world, words);

/** Time passes only after something has happened that day, since two quiet days are no different from one. */
export function* daysPass(world, days) {
  if (world.minute > morning && world.day + days < 28) {
    yield after(world, (next) => Object.assign(next, { day: next.day + days, minute: morning }));
  }
}

export function newOrder(world, letter, more) {
  const number = world.orders.filter(({ reference }) => reference[0] === letter).length + 1;
  const order = { reference: letter + number, askedAt: hoursOf(world), isOpen: true, ...more };
  world.orders.push(order);
  return order;
}

export const ordersOf = (world, letter) => world.orders.filter(({ reference }) => reference[0] === letter);
export const orderOf = (world, wanted) => world.orders.find(({ reference }) => reference === wanted);

/** A world in which an order has been answered, and `happen` says what came of it. */
export const answered = (world, { reference }, words, happen = () => {}) =>
  after(world, (next) => {
    const order = orderOf(next, reference);
    order.isOpen = false;
    answer(next, `${reference} ${words}`);
    happen(next, order);
  });

/** The same world once for each message that the TDSP sent in its last step, with that message lost on its way to the book. */
export function* withOneLost(before, world) {
  for (let index = before.story.length; index < world.story.length && !world.hasLost; index++) {
    const step = world.story[index];
    if (/^\S+ ([A-Z]\d|814_20) /.test(step)) {
      yield { ...world, hasLost: true, story: world.story.with(index, `${step} +lost`) };
    }
  }
}
