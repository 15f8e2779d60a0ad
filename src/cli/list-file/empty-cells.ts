const noValue = /^(null|[(<[]null[)>\]]|\\n|#?n\/a|<na>|\(blank\)|undefined)$/i;
const noNumber = /^(NaN|NaT)$/;
const brokenFormula = /^#(ref!|value!|name\?|div\/0!|num!|null!|spill!|calc!|error!|#+)$/i;
/** Each of these is also a name, or something that a person might mean. */
const wordForNothing = /^(none|nil|na|nan|-+)$/i;

/** Whether a cell is empty, or has what a database or a spreadsheet writes for no value. */
export function isEmptyCell(text: string, field?: string): boolean {
  const isName = field === 'customerName' || field === 'contactName';
  if (isName && text === 'Null') return false;
  if (text === '' || noValue.test(text) || noNumber.test(text)) return true;
  // Taken as empty, these would turn a cancel into a new order, or a doubt into a no.
  if (field === 'action' || field === 'specialNeeds') return false;
  // And this would skip the guard for the customer's notice.
  if (field === 'noticeIssuedOn' && brokenFormula.test(text)) return false;
  return (
    brokenFormula.test(text) ||
    (!isName && field !== 'comments' && field !== 'note' && wordForNothing.test(text))
  );
}
