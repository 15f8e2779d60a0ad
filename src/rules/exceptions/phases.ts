import type { Instant } from '../../market/dates.js';
import type { Severity } from './kinds.js';

/** What time alone takes an exception through. Most have only one or two of these. */
export const phases = ['warning', 'critical', 'calmed', 'over'] as const;

export type Phase = (typeof phases)[number];

/** When an exception's phases begin. Null for one that it never has. */
export interface PhaseTimes {
  /** It is raised. */
  from: Instant;
  criticalAt: Instant | null;
  /** It goes back to being a warning. */
  calmAt: Instant | null;
  /** It clears, since its cause has run out. */
  until: Instant | null;
}

const startsOf = ({ from, criticalAt, calmAt, until }: PhaseTimes): (Instant | null)[] => [
  from,
  criticalAt,
  calmAt,
  until,
];

/** Undefined if it is not raised yet. */
export function phaseAt(times: PhaseTimes, now: Instant): Phase | undefined {
  return now < times.from
    ? undefined
    : phases[startsOf(times).findLastIndex((start) => start !== null && start <= now)];
}

export function startOfPhaseAfter(times: PhaseTimes, phase: Phase | undefined): Instant | null {
  if (!phase) return times.from;
  const later = startsOf(times)
    .slice(phases.indexOf(phase) + 1)
    .filter((start) => start !== null);
  return later.length > 0 ? Math.min(...later) : null;
}

/** Null if it does not show. */
export const severityOf = (phase: Phase | undefined): Severity | null =>
  phase === 'critical' ? phase : phase === 'warning' || phase === 'calmed' ? 'warning' : null;

/** A stretch of time for which an exception shows with one severity. */
export interface Showing {
  severity: Severity;
  from: Instant;
  /** Null if only news can end it. */
  until: Instant | null;
}

/** In order of time. */
export function showingsOf(times: PhaseTimes): Showing[] {
  const showings: Showing[] = [];
  for (let from: Instant | null = times.from; from !== null;) {
    const phase = phaseAt(times, from);
    const [severity, until]: [Severity | null, Instant | null] = [
      severityOf(phase),
      startOfPhaseAfter(times, phase),
    ];
    if (severity) showings.push({ severity, from, until });
    from = until;
  }
  return showings;
}
