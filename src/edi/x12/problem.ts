import { wellFormed } from './well-formed.js';

/** Something wrong with the input. An `error` means that something was refused; a `warning` does not. */
export interface Problem {
  severity: 'error' | 'warning';
  /** A stable name for the kind of problem. */
  code: string;
  /** The cause and the remedy. */
  message: string;
  file: string | null;
  /** Counted from 1: within the transaction set if `set` is given, else within the file. */
  segment: number | null;
  /** Such as `BGN07`. */
  element?: string;
  /** The control number of the transaction set (ST02). */
  set?: string;
  /** The control number of the group (GS06). */
  group?: string;
  /** The control number of the interchange (ISA13). */
  interchange?: string;
  /** The row of a request file. */
  row?: number;
  /** The field of a request. */
  field?: string;
}

export const isError = (problem: Problem): boolean => problem.severity === 'error';

/** A problem that has no place in a file. */
export function plainProblem(severity: Problem['severity'], code: string, message: string): Problem {
  return { severity, code, message, file: null, segment: null };
}

/** Quotes a value from a file, cut short so that a damaged one cannot flood a message. */
export function quote(value: string): string {
  return JSON.stringify(wellFormed(value.length > 40 ? `${value.slice(0, 40)}...` : value));
}

/** One line that says where, what and what next. */
export function formatProblem({ file, row, field, set, segment, element, message }: Problem): string {
  const place = [
    row !== undefined && `row ${row}`,
    field,
    set && `set ${set}`,
    segment !== null && `segment ${segment}${element ? ` (${element})` : ''}`,
  ];
  return [file, place.filter(Boolean).join(', '), message].filter(Boolean).join(': ');
}
