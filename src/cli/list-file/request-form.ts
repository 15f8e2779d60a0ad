import { isError, plainProblem, type Problem } from '../../edi/x12/problem.js';
import { cached } from '../../market/dates.js';
import { cutsPower, isKnownPurpose } from '../../market/purposes.js';
import { requestFieldNames } from '../../rules/requests/request-fields.js';
import { withDateParts } from './date-columns.js';
import { isEmptyCell } from './empty-cells.js';
import { mayBeEsiId, type ListForm } from './form.js';
import {
  claimFinder,
  closeNames,
  columnsBy,
  disconnectDate,
  letters,
  looseNames,
  type Column,
  type FieldName,
} from './headings.js';
import { healthHeading } from './health-headings.js';
import type { ListRow } from './lines.js';
import { readSpecialNeeds } from './special-needs.js';
import { Unreadable, valueOf } from './values.js';

/** A row with no purpose may be a change to a disconnect. */
function mayCutPower({ action, purpose }: Record<string, unknown>): boolean {
  const code = typeof purpose === 'string' ? purpose.toUpperCase() : '';
  return action !== 'cancel' && (!isKnownPurpose(code) || cutsPower(code));
}

/** The request that a row of CSV or an object of JSON makes. Columns that we do not know are left out. */
function requestRow(row: number, columns: readonly Column<FieldName>[], cells: readonly unknown[]): ListRow {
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
  if (dateColumn && !isDisconnect && disconnectDate.test(letters(dateColumn.name ?? dateColumn.heading))) {
    delete fields.requestedDate;
  }
  if (!isDisconnect && isEmptyCell(String(fields.noticeIssuedOn))) delete fields.noticeIssuedOn;

  const specialNeeds = readSpecialNeeds(columns, cells, isDisconnect);
  if (specialNeeds.value !== undefined) fields.specialNeeds = specialNeeds.value;

  const problems = [...unreadable, ...specialNeeds.problems];
  return { row, fields: problems.some(isError) ? null : fields, problems };
}

const claimOf = claimFinder(requestFieldNames, closeNames, looseNames);
const dateFields: readonly FieldName[] = ['requestedDate', 'noticeIssuedOn'];
const healthOf = cached(healthHeading);

export const requestForm: ListForm<FieldName> = {
  noun: 'request',
  sampleHeader: 'purpose,esiId,requestedDate',
  fields: requestFieldNames,
  keyFields: ['purpose', 'esiId', 'reference'],
  signs: [
    (piece) => isKnownPurpose(piece.toUpperCase()),
    mayBeEsiId,
    (piece) => /^(original|change|cancel)$/i.test(piece),
  ],
  dateFields,
  columnsOf: withDateParts(
    (headings) =>
      columnsBy(headings, claimOf, (heading, field) =>
        field === 'specialNeeds' ? 'plain' : field ? undefined : healthOf(heading),
      ),
    dateFields,
  ),
  rowOf: requestRow,
};
