import type { Instant } from '../../market/dates.js';
import { exceptionsAt, type OrderException } from '../../rules/exceptions/exception.js';
import {
  exceptionKindNames,
  severities,
  type ExceptionKind,
  type Severity,
} from '../../rules/exceptions/kinds.js';
import { exceptionsOf } from '../../rules/family/record.js';
import { hasAccount } from '../../rules/journal/keys.js';
import { checkChoice } from '../arguments.js';
import type { JournalView } from '../journal/journal-view.js';
import { recordOfRow } from '../state/records.js';

/** Which exceptions to list. */
export interface ExceptionFilter {
  kind?: ExceptionKind;
  severity?: Severity;
  esiId?: string;
  account?: string;
}

export async function listExceptions(
  { reader, rules }: JournalView,
  { kind, severity, esiId, account }: ExceptionFilter,
  now: Instant,
): Promise<OrderException[]> {
  checkChoice('kind of exception', kind, exceptionKindNames);
  checkChoice('severity', severity, severities);
  const exceptions = (await reader.statesDue('exceptionAt', now))
    .flatMap((row) => exceptionsOf(recordOfRow(row), rules))
    .filter(
      (one) =>
        one.kind === (kind ?? one.kind) && one.esiId === (esiId ?? one.esiId) && hasAccount(one, account),
    );
  return exceptionsAt(exceptions, now).filter(
    (exception) => exception.severity === (severity ?? exception.severity),
  );
}
