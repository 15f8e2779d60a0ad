import type { ResolutionOutcome } from '../journal/stored-facts.js';

/** How grave each kind usually is. `escalating` may be either: mostly a warning until its deadline, and critical after it. */
export const exceptionKinds = {
  stranded: 'critical',
  disconnectStillLive: 'critical',
  reconnectFailed: 'critical',
  reconnectLate: 'critical',
  moveInFailed: 'critical',
  moveInUnconfirmed: 'critical',
  reconnectDue: 'escalating',
  disconnectBarred: 'escalating',
  protectedWhileOff: 'escalating',
  notAcknowledged: 'escalating',
  holdRemovalDue: 'escalating',
  moveOutDue: 'escalating',
  paidAfterMoveOut: 'escalating',
  holdUnconfirmed: 'warning',
  disconnectOverdue: 'warning',
  responseMissing: 'warning',
  permitRequired: 'warning',
  unmatched: 'warning',
  conflict: 'warning',
  ruleViolation: 'warning',
} as const;

/** A kind of thing that needs someone to act. Later releases add kinds. */
export type ExceptionKind =
  | 'stranded'
  | 'disconnectStillLive'
  | 'reconnectFailed'
  | 'reconnectLate'
  | 'moveInFailed'
  | 'moveInUnconfirmed'
  | 'reconnectDue'
  | 'disconnectBarred'
  | 'protectedWhileOff'
  | 'notAcknowledged'
  | 'holdRemovalDue'
  | 'moveOutDue'
  | 'paidAfterMoveOut'
  | 'holdUnconfirmed'
  | 'disconnectOverdue'
  | 'responseMissing'
  | 'permitRequired'
  | 'unmatched'
  | 'conflict'
  | 'ruleViolation';

/** How urgent an exception is. */
export type Severity = 'critical' | 'warning';

export const severities: readonly Severity[] = ['critical', 'warning'];

export const exceptionKindNames = Object.keys(exceptionKinds) as ExceptionKind[];

const aboutPower: readonly ExceptionKind[] = [
  'stranded',
  'disconnectStillLive',
  'reconnectFailed',
  'reconnectLate',
  'reconnectDue',
  'disconnectBarred',
  'protectedWhileOff',
  'paidAfterMoveOut',
];

export const isAboutPower = (kind: string): boolean => aboutPower.includes(kind as ExceptionKind);

/** The outcomes with which an exception can be resolved. One that takes any comes back if it is given none. */
export function outcomesOf(kind: string): readonly ResolutionOutcome[] {
  if (isAboutPower(kind)) return ['powerOn', 'notOwed'];
  return kind === 'holdRemovalDue' || kind === 'holdUnconfirmed' ? ['notOwed'] : [];
}
