import { plainProblem, quote, type Problem } from '../../edi/x12/problem.js';
import { countyKey, countyNamed, countyNames } from '../../market/counties.js';
import { dayNumber, isDate, type IsoDate } from '../../market/dates.js';
import { nearMiss } from '../input/validation.js';
import { mostDays, type Reading } from './reading.js';

/** What lies between two words or cells: as pasted, as quoted in a reply, or as a spreadsheet saves it. */
const gap = '[\\s,;|">]';
const heading = (words: string): string => words.replaceAll(' ', `${gap}+`);
const header = new RegExp(
  heading(
    'County(?: Name)? Effective Date of DNP Moratorium Last Date of DNP Moratorium(?: Date DNP Orders Resume)?( Districts?)?',
  ),
  'gi',
);
const date = '\\b(?:\\d{1,2}/\\d{1,2}/(?:\\d{4}|\\d{2})|\\d{4}-\\d\\d-\\d\\d)\\b';
const runOfDates = new RegExp(`${date}(?:${gap}+${date}){0,2}`, 'g');
const mostWordsInName = 3;

function isoDate(text = ''): IsoDate | null {
  const [month = '', day = '', year] = text.split('/');
  const iso =
    year === undefined ? text : `${year.padStart(4, '20')}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  return isDate(iso) ? iso : null;
}

const cellsIn = (text: string): string[] =>
  text
    .split(/[\r\n\t,;|"]+/)
    .map((cell) => cell.replace(/^[\s>]+|[\s*]+$/g, ''))
    .filter(Boolean);

/** In a table that runs on in one line, a county is the last words before its dates. */
function countyEnding(words: string): string | undefined {
  const all = words.split(/\s+/).slice(-mostWordsInName);
  return all.map((_, from) => countyNamed(all.slice(from).join(' '))).find(Boolean);
}

/** One table, from the end of its header to the next header. */
class Table {
  constructor(
    private readonly reading: Reading,
    private readonly hasDistricts: boolean,
    /** The line of the whole text at an offset into this table. */
    private readonly lineAt: (offset: number) => number,
  ) {}

  read(text: string): void {
    let [end, rows] = [0, 0];
    for (const { 0: dates, index } of text.matchAll(runOfDates)) {
      const cells = cellsIn(text.slice(end, index));
      const name = cells.pop() ?? '';
      this.reportDateless(cells, end, rows);
      this.readRow(name, dates.split(new RegExp(`${gap}+`)), index);
      [end, rows] = [index + dates.length, rows + 1];
    }
    this.reportDateless(cellsIn(text.slice(end)), end, rows);
    if (rows === 0)
      this.refuse(
        0,
        'unreadableWeather',
        'The table has no row with dates such as 7/14/2026. Paste all of it.',
      );
  }

  /** A district may have a county's name. */
  private reportDateless(cells: readonly string[], offset: number, rowsBefore: number): void {
    for (const county of cells
      .slice(Number(this.hasDistricts && rowsBefore > 0))
      .flatMap((cell) => countyNamed(cell) ?? [])) {
      this.refuse(
        offset,
        'unreadableWeather',
        `${county} has no dates that can be read. Record its moratorium by hand.`,
      );
    }
  }

  private readRow(name: string, dates: readonly string[], offset: number): void {
    const county = countyNamed(name) ?? countyEnding(name);
    // The paragraphs have dates of their own.
    if (dates.length === 1 && !countyNamed(name)) return;
    if (!county) {
      const meant = nearMiss(countyKey(name), countyNames());
      const cause = `${quote(name.slice(-60))} is no Texas county. ${meant ? `Did you mean "${meant}"? ` : ''}`;
      return this.refuse(offset, 'unknownCounty', `${cause}Mend it, and give the notice again.`);
    }
    if (!countyNamed(name) && !this.hasDistricts) {
      this.refuse(
        offset,
        'unknownCounty',
        `${quote(name.slice(-60))} was read as ${county}. If it names another county too, record that by hand.`,
      );
    }
    const [from, to] = [isoDate(dates[0]), isoDate(dates[1])];
    // The last date already has the two days after an advisory.
    if (from && to && from <= to && dayNumber(to) - dayNumber(from) <= mostDays)
      return void this.reading.moratoriums.push({ county, from, to });
    const cause = `${county} has ${dates.slice(0, 2).join(' to ')}, which is no span of up to ${mostDays} days, with the month first.`;
    this.refuse(offset, 'unreadableWeather', `${cause} Mend it, and give the notice again.`);
  }

  private refuse(offset: number, code: string, message: string): void {
    this.reading.problems.push(plainProblem('error', code, `Line ${this.lineAt(offset)}: ${message}`));
  }
}

const noTable: Problem = plainProblem(
  'error',
  'unreadableWeather',
  'It is neither alerts in JSON nor a notice with a table headed "County", "Effective Date of DNP Moratorium" and "Last Date of DNP Moratorium". If the table is attached, paste it or save it as CSV.',
);

/** Reads a TDSP's notice of moratoriums, in any form in which people paste or save it. */
export function readNotice(text: string): Reading {
  const headers = [...text.matchAll(header)];
  const reading: Reading = { moratoriums: [], problems: headers.length > 0 ? [] : [{ ...noTable }] };
  let [counted, line] = [0, 1];
  // Problems come in order, so each line end is counted once.
  const lineAt = (offset: number): number => {
    for (; counted < offset; counted++) if (text[counted] === '\n') line++;
    return line;
  };
  for (const [at, { 0: words, 1: districts, index }] of headers.entries()) {
    const start = index + words.length;
    new Table(reading, districts !== undefined, (offset) => lineAt(start + offset)).read(
      text.slice(start, headers[at + 1]?.index),
    );
  }
  return reading;
}
