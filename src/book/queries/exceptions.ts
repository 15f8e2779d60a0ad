import type { Instant } from '../../market/dates.js';
import { exceptionsAt, type OrderException } from '../exceptions/alert.js';
import { exceptionKindNames, severities, type ExceptionKind, type Severity } from '../exceptions/kinds.js';
import type { JournalView } from '../journal/journal-view.js';
import { alertsOf, recordOfRow } from '../state/records.js';
import { checkChoice } from '../validation.js';

/** Which exceptions to list. */
export interface ExceptionFilter {
  kind?: ExceptionKind;
  severity?: Severity;
  esiId?: string;
}

export async function listExceptions(
  { reader, rules }: JournalView,
  { kind, severity, esiId }: ExceptionFilter,
  now: Instant,
): Promise<OrderException[]> {
  checkChoice('kind of exception', kind, exceptionKindNames);
  checkChoice('severity', severity, severities);
  const alerts = (await reader.statesDue('alertAt', now))
    .flatMap((row) => alertsOf(recordOfRow(row), rules))
    .filter((alert) => alert.kind === (kind ?? alert.kind) && alert.esiId === (esiId ?? alert.esiId));
  return exceptionsAt(alerts, now).filter(
    (exception) => exception.severity === (severity ?? exception.severity),
  );
}
