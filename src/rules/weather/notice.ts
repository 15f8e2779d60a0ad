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
const months = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const month = `(?:${months.join('|')})[a-z]*`;
const year = '(?:\\d{4}|\\d{2})';
const dateForms = [
  `\\d{1,2}/\\d{1,2}/${year}`,
  '\\d{4}-\\d\\d-\\d\\d',
  `\\d{1,2}-${month}-${year}`,
  `${month}\\.? \\d{1,2},? \\d{4}`,
];
const date = `\\b(?:${dateForms.join('|')})\\b`;
const runOfDates = new RegExp(`${date}(?:${gap}+${date}){0,2}`, 'gi');
const mostWordsInName = 3;

function isoDate(text = ''): IsoDate | null {
  if (isDate(text)) return text;
  const named = months.indexOf(/[a-z]{3}/i.exec(text)?.[0].toLowerCase() ?? '') + 1;
  const [month = '', day = '', year = ''] = [
    ...(named > 0 ? [String(named)] : []),
    ...(text.match(/\d+/g) ?? []),
  ];
  const iso = `${year.padStart(4, '20')}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  return isDate(iso) ? iso : null;
}

interface Cell {
  text: string;
  offset: number;
}

const cellsIn = (text: string, from: number, to?: number): Cell[] =>
  [...text.slice(from, to).matchAll(/[^\r\n\t,;|"]+/g)]
    .map(({ 0: cell, index }) => ({ text: cell.replace(/^[\s>]+|[\s*]+$/g, ''), offset: from + index }))
    .filter((cell) => cell.text !== '');

/** A county that stands alone, or before what was meant for its dates. A city in an address is none. */
function countyLeading({ text }: Cell, next: Cell | undefined): string | undefined {
  if (/^(TX|Texas)\.?\s+\d{5}/i.test(next?.text ?? '')) return undefined;
  return countyNamed(text.split(new RegExp(`\\s{2,}|\\s(?=\\d|TBD|${month}\\.? \\d)`, 'i'))[0] ?? '');
}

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
      const cells = cellsIn(text, end, index);
      const name = cells.pop()?.text ?? '';
      this.reportDateless(cells, rows);
      this.readRow(name, dates.match(new RegExp(date, 'gi')) ?? [], index);
      [end, rows] = [index + dates.length, rows + 1];
    }
    this.reportDateless(cellsIn(text, end), rows);
    if (rows === 0) {
      this.refuse(
        0,
        'unreadableWeather',
        'The table has no row with dates such as 7/14/2026. Paste all of it.',
      );
    }
  }

  /** A district may have a county's name. */
  private reportDateless(cells: readonly Cell[], rowsBefore: number): void {
    for (const [index, cell] of cells.entries()) {
      const county = countyLeading(cell, cells[index + 1]);
      if (!county || (index === 0 && this.hasDistricts && rowsBefore > 0)) continue;
      this.refuse(
        cell.offset,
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
    if (from && to && from <= to && dayNumber(to) - dayNumber(from) <= mostDays) {
      return void this.reading.moratoriums.push({ county, from, to });
    }
    const cause =
      dates.length === 1
        ? `${county} has no last date that can be read.`
        : `${county} has ${dates.slice(0, 2).join(' to ')}, which is no span of up to ${mostDays} days, with the month first.`;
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
