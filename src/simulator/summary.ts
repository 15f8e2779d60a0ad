import type { Disagreement, SimulationReport } from './report.js';
import { countEach } from './tally.js';
import type { Sightings, TenantReport } from './tenants/report.js';

type Row = (string | null)[];
type Table = { title: string; headings: string[]; rows: Row[] };

const mostDifferencesShown = 20;

const figure = (number: number | undefined): string | null => number?.toLocaleString('en-US') ?? null;
const inWords = (status: string): string => status.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
const listOf = (counts: object): string =>
  Object.entries(counts as Record<string, number>)
    .filter(([, number]) => number > 0)
    .map(([name, number]) => `${figure(number)} ${name}`)
    .join(', ');

function oracleTable({ checks, owed, unlisted, falseCritical, unknowable }: TenantReport): Table {
  const row = (name: string, { premises, examples: [first] }: Sightings): Row => [
    name,
    figure(premises),
    first ? `${first.esiId} at ${first.at}` : null,
  ];
  return {
    title: `Who was in the dark, over ${figure(checks)} hourly checks`,
    headings: ['Found', 'premises', 'first'],
    rows: [
      ['Really owed power', figure(owed), null],
      row('Unlisted', unlisted),
      row('Falsely critical', falseCritical),
      row('Unlisted, but no book could know', unknowable.unlisted),
      row('Falsely critical, but no book could know', unknowable.falseCritical),
    ],
  };
}

/** A report's figures as tables for people, each under its title. */
export function tablesOf({ tdsps, outcomes, tenants }: SimulationReport): Table[] {
  const oracle = tenants ? [oracleTable(tenants)] : [];
  if (tdsps.length === 0) return oracle;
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
    ...oracle,
  ];
}

export const describeDisagreement = ({ kind, id, field, tdsp, retailer }: Disagreement): string =>
  `Disagreement on ${kind} ${id}, ${field}: the TDSP has ${tdsp}, and the retailer ${retailer}.`;

/** What else there is to say of a run, a line each. */
export function remarksOn(report: SimulationReport): string[] {
  const { linkFaults, invoices, plantedFaults, differences, tenants } = report;
  const [link, planted] = [listOf(linkFaults), listOf(countEach(plantedFaults.map(({ kind }) => kind)))];
  const unlisted = differences.length - mostDifferencesShown;
  return [
    tenants && `Tenants: ${listOf(tenants.events) || 'nothing happened'}.`,
    tenants &&
      `Differences at the end that no book could know of: ${figure(tenants.unknowable.differences)}.`,
    link && `Link faults: ${link}.`,
    invoices > 0 && `Invoices: ${figure(invoices)}. Planted faults: ${planted || 'none'}.`,
    ...differences.slice(0, mostDifferencesShown).map(describeDisagreement),
    unlisted > 0 && `${figure(unlisted)} more are listed with --json.`,
  ].filter((line): line is string => Boolean(line));
}
