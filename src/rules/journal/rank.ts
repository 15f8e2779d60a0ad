import type { Instant } from '../../market/dates.js';

/** Text that sorts as these parts do, one after another. Each is cut to a length that any index can hold. */
export const rankOf = (...parts: readonly string[]): string =>
  parts.map((part) => part.slice(0, 120)).join('\x01');

/** A time as a part of a rank. */
export const rankOfTime = (at: Instant): string => String(at + 2 ** 50).padStart(16, '0');

export const partsOfRank = (rank: string): string[] => rank.split('\x01');

export const timeOfRank = (part: string): Instant => (Number(part) || 0) - 2 ** 50;
