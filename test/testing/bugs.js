import { readFileSync } from 'node:fs';

const source = ['back-end', 'reader', 'premise'].map((part) =>
  readFileSync(`test/testing/plain-${part}.js`, 'utf8'),
);

/** Every mistake that the plain back end can be told to make. */
export const bugs = [
  ...new Set([...source.join('').matchAll(/\bhas\(\s*(['"])(.+?)\1/g)].map((match) => match[2])),
];
