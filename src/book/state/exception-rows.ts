import type { Instant } from '../../market/dates.js';
import { usuallyCriticalAt, type StoredException } from '../../rules/exceptions/exception.js';
import type { ExceptionKind } from '../../rules/exceptions/kinds.js';

/** Or the position of an earlier exception that has the same. */
type PackedCauses = readonly string[] | number | null;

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
        causes: PackedCauses,
        criticalAt: Instant | null,
        calmAt: Instant | null,
        until: Instant | null,
        remarks?: string | null,
      ],
];

/** A premise's exceptions share their causes, which on a crowded one are many. So each list is stored once. */
export function packExceptions(exceptions: readonly StoredException[]): PackedException[] {
  const firstWith = new Map<StoredException['causes'], number>();
  return exceptions.map((one, position) => {
    const first = firstWith.get(one.causes);
    if (one.causes && first === undefined) firstWith.set(one.causes, position);
    return packException(one, first ?? one.causes ?? null);
  });
}

export function unpackExceptions(packed: readonly PackedException[]): StoredException[] {
  const exceptions: StoredException[] = [];
  for (const one of packed) exceptions.push(unpackException(one, exceptions));
  return exceptions;
}

function packException(one: StoredException, causes: PackedCauses): PackedException {
  const { id, kind, esiId, reference, from, dueAt, message, since, criticalAt, calmAt, until, remarks } = one;
  return [
    id,
    kind,
    esiId,
    reference,
    from,
    dueAt,
    message,
    since,
    causes,
    criticalAt,
    calmAt,
    until,
    remarks ?? null,
  ];
}

function unpackException(
  [id, kind, esiId, reference, from, dueAt, message, ...later]: PackedException,
  earlier: readonly StoredException[],
): StoredException {
  const [
    since = Infinity,
    causes,
    criticalAt = usuallyCriticalAt(kind, dueAt),
    calmAt = null,
    until = null,
    remarks,
  ] = later;
  return {
    id,
    kind,
    esiId,
    reference,
    from,
    dueAt,
    message,
    since,
    causes: typeof causes === 'number' ? earlier[causes]?.causes : (causes ?? undefined),
    criticalAt,
    calmAt,
    until,
    remarks: remarks ?? undefined,
  };
}
