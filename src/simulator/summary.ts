import type { SimulationReport } from './report.js';
import { countEach } from './tally.js';

type Row = (string | null)[];

const mostDifferencesShown = 20;

const figure = (number: number | undefined): string | null => number?.toLocaleString('en-US') ?? null;
const inWords = (status: string): string => status.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
const listOf = (counts: object): string =>
  Object.entries(counts as Record<string, number>)
    .filter(([, number]) => number > 0)
    .map(([name, number]) => `${figure(number)} ${name}`)
    .join(', ');

/** A report's figures as tables for people, each under its title. */
export function tablesOf({
  tdsps,
  outcomes,
}: SimulationReport): { title: string; headings: string[]; rows: Row[] }[] {
  if (tdsps.length === 0) return [];
  const statuses = Object.keys(outcomes) as (keyof typeof outcomes)[];
  const byOutcome = [...tdsps, { name: 'All', outcomes }].map((row) => [
    row.name,
    ...statuses.map((status) => figure(row.outcomes[status] ?? 0)),
  ]);
  const toPower = tdsps.map(({ name, hoursToPower: hours, stranded, paidAndStillOff }) => [
    name,
    figure(hours?.customers ?? 0),
    ...[hours?.median, hours?.percentile95, hours?.longest].map((span) => span?.toFixed(1) ?? null),
    figure(stranded),
    figure(paidAndStillOff),
  ]);
  const headings = ['TDSP', 'restored', 'median', '95%', 'longest', 'stranded', 'paid and still off'];
  return [
    { title: 'Orders by outcome', headings: ['TDSP', ...statuses.map(inWords)], rows: byOutcome },
    { title: 'Hours from payment to power', headings, rows: toPower },
  ];
}

/** What else there is to say of a run, a line each. */
export function remarksOn({ linkFaults, invoices, plantedFaults, differences }: SimulationReport): string[] {
  const [link, planted] = [listOf(linkFaults), listOf(countEach(plantedFaults.map(({ kind }) => kind)))];
  const unlisted = differences.length - mostDifferencesShown;
  return [
    link && `Link faults: ${link}.`,
    invoices > 0 && `Invoices: ${figure(invoices)}. Planted faults: ${planted || 'none'}.`,
    ...differences
      .slice(0, mostDifferencesShown)
      .map(
        ({ kind, id, field, tdsp, retailer }) =>
          `Disagreement on ${kind} ${id}, ${field}: the TDSP has ${tdsp}, and the retailer ${retailer}.`,
      ),
    unlisted > 0 && `${figure(unlisted)} more are listed with --json.`,
  ].filter((line): line is string => Boolean(line));
}
