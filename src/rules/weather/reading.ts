import type { Problem } from '../../edi/x12/problem.js';
import type { Moratorium } from '../facts/read-fact.js';

/** What a text says of the weather. Each county is spelt as the Census Bureau has it. */
export interface Reading {
  moratoriums: Omit<Moratorium, 'kind'>[];
  problems: Problem[];
}

/** More than this is a slip in a year, which would bar a county's disconnects unnoticed. */
export const mostDays = 120;
