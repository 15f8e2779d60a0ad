import { editDistance } from '../rules/input/validation.js';
import type { Adapter } from './types.js';

export const neededMethods = ['setTime', 'deliver', 'status'] as const;
export const optionalMethods = [
  'overdue',
  'disconnected',
  'stranded',
  'record',
  'power',
  'powerOwed',
  'exceptions',
  'registrationStatus',
] as const;
export type Method = (typeof neededMethods)[number] | (typeof optionalMethods)[number];

/** What a back end in another process answers for a method that it turns out not to have. */
export const unsupported = Symbol('unsupported');

/** The back end is gone or has broken its protocol, so no further path can say anything. */
export class BackEndLost extends Error {}

function functionsOf(adapter: object | null): string[] {
  if (adapter === null || adapter === Object.prototype) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(adapter)).filter(
    ([, { value }]) => typeof value === 'function',
  );
  return [...own.map(([name]) => name), ...functionsOf(Object.getPrototypeOf(adapter) as object | null)];
}

const plain = (name: string): string =>
  name
    .replace(/^(is|get|has)(?=[A-Z_])/, '')
    .replaceAll('_', '')
    .toLowerCase();
const letters = (name: string): string => [...name].sort().join('');

/** One slip of a finger, or another style of naming. Anything further may be the adapter's own helper. */
const isNearly = (name: string, method: string): boolean =>
  editDistance(plain(name), plain(method)) <= (letters(plain(name)) === letters(plain(method)) ? 2 : 1);

/** A method that is misspelt would otherwise be taken for one that was left out, and never be checked. */
export function checkMethodNames(adapter: Adapter): void {
  const methods: readonly string[] = [...neededMethods, ...optionalMethods];
  const strangers = functionsOf(adapter).filter((name) => !methods.includes(name));
  for (const method of methods.filter((one) => !(one in adapter))) {
    const name = strangers.find((one) => isNearly(one, method));
    if (name) {
      throw new TypeError(
        `The adapter has a method "${name}", which the kit would never call. Did you mean "${method}"? If not, rename it.`,
      );
    }
  }
}
