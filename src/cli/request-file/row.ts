import { isError, plainProblem, type Problem } from '../../edi/x12/problem.js';
import { cutsPower, isKnownPurpose } from '../../market/purposes.js';
import { disconnectDate, letters, type Column } from './headings.js';
import type { RequestRow } from './lines.js';
import { readSpecialNeeds } from './special-needs.js';
import { Unreadable, valueOf } from './values.js';

/** A row with no purpose may be a change to a disconnect. */
function mayCutPower({ action, purpose }: Record<string, unknown>): boolean {
  const code = typeof purpose === 'string' ? purpose.toUpperCase() : '';
  return action !== 'cancel' && (!isKnownPurpose(code) || cutsPower(code));
}

/** The request that a row of CSV or an object of JSON makes. Columns that we do not know are left out. */
export function requestRow(row: number, columns: readonly Column[], cells: readonly unknown[]): RequestRow {
  const fields: Record<string, unknown> = {};
  const unreadable: Problem[] = [];
  for (const [index, { field, health }] of columns.entries()) {
    if (!field || health) continue;
    const value = valueOf(field, cells[index] ?? '');
    if (value instanceof Unreadable) {
      unreadable.push({ ...plainProblem(value.severity, 'invalidField', value.message), field });
    } else fields[field] = value;
  }
  const isDisconnect = mayCutPower(fields);
  const dateColumn = columns.find(({ field }) => field === 'requestedDate');
  if (dateColumn && !isDisconnect && disconnectDate.test(letters(dateColumn.heading))) {
    delete fields.requestedDate;
  }

  const specialNeeds = readSpecialNeeds(columns, cells, isDisconnect);
  if (specialNeeds.value !== undefined) fields.specialNeeds = specialNeeds.value;

  const problems = [...unreadable, ...specialNeeds.problems];
  return { row, fields: problems.some(isError) ? null : fields, problems };
}
