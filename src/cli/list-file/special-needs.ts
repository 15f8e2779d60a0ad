import { plainProblem, quote, type Problem } from '../../edi/x12/problem.js';
import { isEmptyCell } from './empty-cells.js';
import type { Column } from './headings.js';
import { textOf, toFlag } from './values.js';

type Answer = 'yes' | 'no' | 'empty' | 'unclear';

function answerOf({ health }: Column, cell: unknown): Answer {
  const text = typeof cell === 'string' ? textOf(cell) : JSON.stringify(cell ?? null);
  if (isEmptyCell(text, 'specialNeeds')) return 'empty';
  const flag = health === 'plain' ? toFlag(text) : undefined;
  return flag === undefined ? 'unclear' : flag ? 'yes' : 'no';
}

/** The cell is never quoted, since it may describe a customer's illness. */
function unclearAnswer({ heading, health }: Column, mayCutPower: boolean): Problem {
  const [cause, remedy] =
    health === 'plain'
      ? ['is neither yes nor no', 'Write Y or N.']
      : [
          'is filled, and its meaning is unclear',
          'Name it "Special Needs" and write Y or N, or rename it if it is not about health.',
        ];
  const result = mayCutPower ? 'This customer may depend on the power.' : 'It was taken as special needs.';
  return {
    ...plainProblem(
      mayCutPower ? 'error' : 'warning',
      'unclearSpecialNeeds',
      `${quote(heading)} suggests health, but ${cause}. ${result} ${remedy}`,
    ),
    field: 'specialNeeds',
  };
}

/** What a row's health columns say together. Doubt refuses a disconnect, but holds up nothing else. */
export function readSpecialNeeds(
  columns: readonly Column[],
  cells: readonly unknown[],
  mayCutPower: boolean,
): { value: boolean | undefined; problems: Problem[] } {
  const answers = columns.flatMap((column, index) =>
    column.health ? [{ column, answer: answerOf(column, cells[index]) }] : [],
  );
  const problems = answers
    .filter(({ answer }) => answer === 'unclear')
    .map(({ column }) => unclearAnswer(column, mayCutPower));
  if (problems.length > 0 || answers.some(({ answer }) => answer === 'yes')) return { value: true, problems };

  // An N overrules what the book knows, and "not chronic" says too little for that.
  const own = answers.filter(({ column }) => column.field === 'specialNeeds');
  const isNo = own.length > 0 && own.every(({ answer }) => answer === 'no');
  return { value: isNo ? false : undefined, problems };
}
