// Gives a story to the rules with no book around them, since the judge has a great many to tell.
import { defaultDelimiters } from '../../src/edi/x12/write.js';
import { parseInstant } from '../../src/market/central-time.js';
import { entryFor } from '../../src/rules/admission.js';
import { deriveEntry } from '../../src/rules/derive.js';
import { exceptionsAt } from '../../src/rules/exceptions/exception.js';
import { decideRetraction } from '../../src/rules/facts/decisions.js';
import { readFact } from '../../src/rules/facts/read-fact.js';
import { decideResolution, openExceptionsIn } from '../../src/rules/facts/resolutions.js';
import { FiledJournal } from '../../src/rules/filed-journal.js';
import { decodeStoredText, entryOfFact } from '../../src/rules/journal/entry.js';
import { PremiseSources } from '../../src/rules/premise-state.js';
import { storedTextOf } from '../../src/rules/requests/stored-text.js';
import { rulesFrom } from '../../src/rules/settings.js';
import { tdsps } from '../support/book.js';
import { inMarch, meantBy, readSteps } from '../support/steps.js';

const rules = rulesFrom('{}');
const { market } = rules;

const entryOf = (item) =>
  item.kind
    ? entryOfFact(readFact(item))
    : entryFor(market, decodeStoredText(storedTextOf(item, market.layout, defaultDelimiters), market.layout));

/** What a book holds after some steps. Each further step gives a new one, so that histories can branch. */
export class Desk {
  constructor(steps = [], entries = []) {
    Object.assign(this, { steps, entries, journal: new FiledJournal(rules, null) });
    for (const entry of entries) this.journal.file(entry);
  }

  /** @param story - The steps so far, and some more. */
  after(story) {
    const { length } = this.steps;
    if (story.length === length) return this;
    const steps = story.slice(0, length + 1);
    const entry = this.#entryFor(readSteps(steps.join('; '), tdsps.Oncor).at(-1));
    if (entry) entry.id = steps.length;
    return new Desk(steps, entry ? [...this.entries, entry] : this.entries).after(story);
  }

  exceptionsAt(time) {
    return exceptionsAt(this.premise?.exceptions ?? [], parseInstant(inMarch(time)));
  }

  get premise() {
    const records = this.entries.flatMap(
      (entry) => deriveEntry(this.journal, entry, undefined, new Map())?.after ?? [],
    );
    return new PremiseSources(this.journal, tdsps.Oncor.esiId, records).derive().premise;
  }

  #entryFor({ at, item, words: [call, word] = [] }) {
    if (!call) return item && entryOf(item);
    const now = parseInstant(at);
    if (call === 'retract') {
      const { id } = this.entries.findLast(({ content }) => content.kind === word).content;
      return entryOfFact(decideRetraction(this.journal, id, now).fact);
    }
    const { premise } = this;
    const { id } = meantBy(exceptionsAt(premise?.exceptions ?? [], now)) ?? {};
    if (!id) return null;
    const open = openExceptionsIn([premise], rules, now).find(({ exception }) => exception.id === id);
    const { fact } = decideResolution(this.journal, { id, note: 'Called', outcome: word }, open, now);
    return fact && entryOfFact(fact);
  }
}
