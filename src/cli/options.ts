import { InvalidArgumentError, Option } from 'commander';

/** An identifier as it is pasted, perhaps with the apostrophe that our own CSV puts before it. */
export const pasted = (text: string): string => text.trim().replace(/^'/, '');

export const esiIdOption = (): Option =>
  new Option('--esi-id <id>', 'only for this premise').argParser(pasted);

export const csvOption = (description = 'print CSV that opens safely in a spreadsheet'): Option =>
  new Option('--csv', description);

/** A parser for an option that takes a whole number. */
export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(
      `Give a whole number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : ''}.`,
    );
  };
}

/** A parser for an option whose second use would otherwise hide its first. */
export function onlyOnce(text: string, earlier?: string): string {
  if (earlier === undefined) return text;
  throw new InvalidArgumentError('Give it once, and run the command again for each of the others.');
}

export const hyphenated = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** A parser for an option that takes one of some names, as the library spells it or with hyphens. */
export function oneOf<Name extends string>(names: readonly Name[]): (text: string) => Name {
  return (text) => {
    const name = names.find((one) => one.toLowerCase() === text.toLowerCase().replaceAll('-', ''));
    if (!name) throw new InvalidArgumentError(`Use one of: ${names.map(hyphenated).join(', ')}.`);
    return name;
  };
}

function parseMode(text: string): number {
  if (/^0?6[046][046]$/.test(text)) return parseInt(text, 8);
  throw new InvalidArgumentError(
    'Give three octal digits that let the owner read and write, such as 640 or 660.',
  );
}

export const modeOption = (): Option =>
  new Option(
    '--mode <octal>',
    "the outbox files' permissions, such as 640 for a gateway in your group (default: 600)",
  ).argParser(parseMode);

export const accountOption = (description = 'only for this account of yours'): Option =>
  new Option('--account <label>', description).argParser((text) => text.replace(/^'(?=\d+$)/, ''));

export const tdspOption = (): Option =>
  new Option('--tdsp <name>', 'only at this TDSP, by its name or its DUNS');

/** The two options of a span of dates. @param prefix - Goes before `from` and `to`. */
export const dateOptions = (what: string, prefix = ''): [Option, Option] => [
  new Option(`--${prefix}from <date>`, `only those ${what} on or after this day, as YYYY-MM-DD`),
  new Option(`--${prefix}to <date>`, `only those ${what} on or before this day`),
];
