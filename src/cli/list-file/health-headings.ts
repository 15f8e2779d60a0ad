import { nearMiss } from '../../rules/input/validation.js';

/**
 * Under a plain heading, such as "Life Support Flag", N means no special needs.
 * Under a doubtful one, such as "Non-critical" or "Medical Hold Expired", it may mean the opposite.
 */
export type HealthHeading = 'plain' | 'doubtful';

/** These count when misspelt, too. */
const mainTerms = [
  'criticalcare',
  'criticalload',
  'critical',
  'lifesupport',
  'specialneeds',
  'medical',
  'chronic',
];
/** These count anywhere in a heading. */
const stems = `${mainTerms.join('|')}|medically|medication|medicine|health|specialneed|(spec|spcl|sp)needs?|life(sup+t?|spt|sustaining|threatening)|oxygen|dialysis|ventilator|respirator|hospice|hospital|illness|disabled|disability|vulnerable`;
/** These count only as whole words, since "bill" is not "ill". */
const shortWords = 'crit|meds?|medic|chron|ill|sick|o2|cpap|doctor|physician|patient|ccrc';
/** These count only as the whole heading, since "CC Expiry" is about a card. */
const initials = 'cc|ccr|ls';
/** Words that do not change what a yes or a no means. */
const fillers =
  'care|load|condition|cond|needs?|necessity|equipment|equip|device|dependent|alert|baseline|emergency|hold|' +
  'protection|protected|priority|seriously|serious|designation|designated|certificate|certified|cert|' +
  'residential|industrial|customer|cust|account|acct|premise|indicator|ind|flag|flg|status|code|yesno|yn|is|has|on|or';
const lookalikes = /^(media(?!c?l)|medal|chrono|special(fee|read|deal))/;

const anyStem = new RegExp(stems);
const shortWord = new RegExp(`^(${fillers})*(${shortWords})(${fillers})*$`);
const plainHeading = new RegExp(`^(${fillers})*((${stems}|${shortWords}|${initials})(${fillers})*)+$`);
const outerFillers = new RegExp(`^(${fillers})+|(${fillers})+$`, 'g');
const longestPlainHeading = 60;

const wordsOf = (heading: string): string[] =>
  heading
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .match(/o2|[a-z]+/g) ?? [];

/** "Critcal", but not "MEDICALOK", which is a term and another word. */
const isMisspeltTerm = (text: string): boolean =>
  [text, text.replace(outerFillers, '')].some((word) => {
    const terms = mainTerms.filter((term) => !word.includes(term));
    const meant = lookalikes.test(word) ? undefined : nearMiss(word, terms);
    // With another first letter, two slips make other words, such as "radical" and "ironic".
    return meant !== undefined && (meant[0] === word[0] || word.endsWith(meant.slice(1)) || meant.length > 7);
  });

/** Whether a heading suggests that the customer may depend on the power. */
export function healthHeading(heading: string): HealthHeading | undefined {
  const words = wordsOf(heading.slice(0, 500));
  const joined = words.join('');
  if (joined.length <= longestPlainHeading && (plainHeading.test(joined) || isMisspeltTerm(joined))) {
    return 'plain';
  }
  const pairs = words.slice(1).map((word, index) => `${words[index]}${word}`);
  // In capitals, words may run together, as in MEDCIALREVIEW.
  const starts = words.flatMap((word) => mainTerms.map((term) => word.slice(0, term.length)));
  const suggestsHealth =
    anyStem.test(joined) ||
    words.some((word) => shortWord.test(word)) ||
    [...new Set([...words, ...pairs, ...starts])].some(isMisspeltTerm);
  return suggestsHealth ? 'doubtful' : undefined;
}
