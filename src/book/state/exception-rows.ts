import type { Instant } from '../../market/dates.js';
import { usuallyCriticalAt, type StoredException } from '../../rules/exceptions/exception.js';
import type { ExceptionKind } from '../../rules/exceptions/kinds.js';

/** Stored rows are lists of values, since field names would outweigh them. A released position never changes its meaning. */
export type PackedException = [
  id: string,
  kind: ExceptionKind,
  esiId: string | null,
  reference: string | null,
  from: Instant,
  dueAt: Instant | null,
  message: string,
  ...later:
    | []
    | [
        since: Instant,
        causes: readonly string[] | null,
        criticalAt: Instant | null,
        calmAt: Instant | null,
        until: Instant | null,
      ],
];

export function packException(one: StoredException): PackedException {
  const {
    id,
    kind,
    esiId,
    reference,
    from,
    dueAt,
    message,
    since,
    causes = null,
    criticalAt,
    calmAt,
    until,
  } = one;
  return [id, kind, esiId, reference, from, dueAt, message, since, causes, criticalAt, calmAt, until];
}

export function unpackException([
  id,
  kind,
  esiId,
  reference,
  from,
  dueAt,
  message,
  ...later
]: PackedException): StoredException {
  const [since = Infinity, causes, criticalAt = usuallyCriticalAt(kind, dueAt), calmAt = null, until = null] =
    later;
  return {
    id,
    kind,
    esiId,
    reference,
    from,
    dueAt,
    message,
    since,
    causes: causes ?? undefined,
    criticalAt,
    calmAt,
    until,
  };
}
