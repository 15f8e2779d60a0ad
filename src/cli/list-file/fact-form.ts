import { plainProblem, type Problem } from '../../edi/x12/problem.js';
import type { Moratorium, PremiseFact } from '../../rules/facts/read-fact.js';
import { premiseFactWords, protectionWords } from '../../rules/journal/stored-facts.js';
import { withDateParts } from './date-columns.js';
import { toDateTime } from './dates.js';
import { isEmptyCell } from './empty-cells.js';
import { mayBeEsiId, type ListForm } from './form.js';
import { claimFinder, closeNames, columnsBy, letters, looseNames, whole } from './headings.js';
import { textOf, toDay, toFlag, Unreadable } from './values.js';

type Field = keyof PremiseFact | keyof Moratorium;

const fields: readonly Field[] = [
  'kind',
  'esiId',
  'at',
  'prepaid',
  'hold',
  'reason',
  'until',
  'account',
  'idempotencyKey',
  'note',
  'county',
  'from',
  'to',
  'cause',
];

const claimOf = claimFinder<Field>(
  fields,
  {
    kind: /^(fact|factkind|facttype)$/,
    esiId: closeNames.esiId,
    at: whole('(payment|paid)(at|on|when|date|dt|datetime|timestamp)', 'date(paid|ofpayment)'),
    account: closeNames.account,
    note: /^notes$/,
  },
  {
    kind: whole('type', 'event(type)?'),
    esiId: looseNames.esiId,
    at: whole(
      '(posted|received|event)?(at|on|when|date|dt|datetime|timestamp)',
      '(payment|paid|posted|received|event)?time(ofday)?',
      'timepaid',
    ),
    prepaid: whole('isprepaid', 'prepay'),
    note: whole('comments?', 'memo', 'remarks?'),
    county: looseNames.county,
  },
);

const dateFields: readonly Field[] = ['at', 'until', 'from', 'to'];
const columnsOf = withDateParts((headings) => columnsBy(headings, claimOf), dateFields, 'at');

/** One of some names, in whatever case and spacing. */
const oneOf = (names: readonly string[]) => (text: string) =>
  names.find((name) => name.toLowerCase() === letters(text));
const kindIn = oneOf([...Object.keys(premiseFactWords), 'moratorium']);

const readers: Partial<Record<Field, (text: string) => unknown>> = {
  kind: kindIn,
  at: toDateTime,
  prepaid: toFlag,
  hold: oneOf(['paymentPlan', 'tampering']),
  reason: oneOf(Object.keys(protectionWords)),
  cause: oneOf(['heat']),
  until: toDay,
  from: toDay,
  to: toDay,
};

function cellValue(field: Field, cell: unknown): unknown {
  if (Number.isSafeInteger(cell) && ['account', 'idempotencyKey', 'prepaid'].includes(field)) {
    return cellValue(field, String(cell));
  }
  if (typeof cell !== 'string') return cell ?? '';
  const text = textOf(cell);
  return isEmptyCell(text, field) ? '' : (readers[field]?.(text) ?? text);
}

/** @param kind - For rows that give none. */
export const factForm = (kind: string | undefined): ListForm<Field> => ({
  noun: 'fact',
  sampleHeader: 'kind,esiId,at',
  fields,
  keyFields: ['esiId', 'county'],
  signs: [(piece) => kindIn(piece) !== undefined, mayBeEsiId],
  dateFields,
  doubtful: kind === undefined ? undefined : { field: 'kind', isValue: (text) => kindIn(text) !== undefined },
  columnsOf,
  rowOf(row, columns, cells) {
    const values: Record<string, unknown> = kind === undefined ? {} : { kind };
    const problems: Problem[] = [];
    for (const [index, { field }] of columns.entries()) {
      const value = field && cellValue(field, cells[index]);
      if (value instanceof Unreadable) {
        problems.push({ ...plainProblem('error', 'invalidField', value.message), field });
      } else if (field && value !== '') values[field] = value;
    }
    // A list of payments may well give each premise's county, which only a moratorium has.
    if (values.kind !== 'moratorium') delete values.county;
    else if (values.prepaid === false) delete values.prepaid;
    return { row, fields: problems.length > 0 ? null : values, problems };
  },
});
