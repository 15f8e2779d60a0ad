import { InvalidArgumentError, Option } from 'commander';

export const esiIdOption = (): Option =>
  new Option('--esi-id <id>', 'only for this premise').argParser((id) => id.trim());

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
