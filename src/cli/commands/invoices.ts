import type { Command } from 'commander';
import { itemsOf, pagesOf, type Pages } from '../../book/every-page.js';
import { disputeColumns } from '../../files/columns.js';
import { formatMoney } from '../../market/decimal.js';
import { disputesOf, type Invoice } from '../../rules/invoices/audit.js';
import { disputesIn } from '../../rules/invoices/disputes.js';
import { byMoneyAtStake, type InvoiceFilter } from '../../rules/invoices/selection.js';
import { Context } from '../context.js';
import { printCsvPages } from '../lists.js';
import { csvOption, esiIdOption } from '../options.js';
import { count, printJsonArray, printTable, say, type Cell } from '../terminal.js';
import { printSection } from '../views.js';

const isDisputed = (invoice: Invoice): boolean => disputesOf(invoice).length > 0;

const money = (cents: number | null): string => (cents === null ? '' : formatMoney(cents).padStart(11));

/** Each invoice's findings, and then what to do about them. */
const findingRows = ({ number, findings, nextStep }: Invoice): Cell[][] => [
  ...findings.map(({ amountCents, message }) => [number, money(amountCents), message]),
  ...(nextStep ? [[number, '', [nextStep.message, 'bold']] satisfies Cell[]] : []),
];

async function printInvoices(invoices: readonly Invoice[]): Promise<void> {
  const rows = invoices.map((invoice): Cell[] => {
    const { number, esiId, date, dueDate, totalCents, status, findings, atStakeCents, nextStep } = invoice;
    return [
      ...[number, esiId, date, dueDate, money(totalCents), status, money(atStakeCents || null)],
      nextStep?.action === 'reject' ? nextStep.by : null,
      [[...new Set(findings.map(({ kind }) => kind))].join(', '), 'yellow'],
    ];
  });
  const [total, atStake] = ['Total'.padStart(11), 'At stake'.padStart(11)];
  await printTable(
    ['Invoice', 'ESI ID', 'Date', 'Due', total, 'Status', atStake, 'Reject by', 'Findings'],
    rows,
  );
  const findings = invoices.flatMap(findingRows);
  await printSection('Findings, with what was billed less what is right', findings, () =>
    printTable(null, findings, '  '),
  );
}

async function printPages(pages: Pages<Invoice>, isFiltered: boolean): Promise<void> {
  let total = 0;
  const disputed: Invoice[] = [];
  for await (const invoices of pages()) {
    if (invoices.length > 0) await printInvoices(invoices);
    total += invoices.length;
    disputed.push(...invoices.filter(isDisputed));
  }
  if (total === 0) return say(isFiltered ? 'No invoice matches.' : 'There are no invoices.');
  await say();
  await say(`${count(total, 'invoice')}, ${disputesIn(disputed).words}`);
}

/** These are a few days' faulty invoices, so they can all be held. */
const mostAtStakeFirst = (pages: Pages<Invoice>): Pages<Invoice> =>
  async function* () {
    const all: Invoice[] = [];
    for await (const invoice of itemsOf(pages)) all.push(invoice);
    yield all.sort(byMoneyAtStake);
  };

function listInvoices(
  { csv, ...filter }: InvoiceFilter & { csv?: boolean },
  command: Command,
): Promise<void> {
  const context = new Context(command);
  return context.withBook('orEmpty', (book) => {
    const byDate = pagesOf(book, 'invoices', filter);
    const pages = filter.rejectable ? mostAtStakeFirst(byDate) : byDate;
    if (context.json) return printJsonArray(itemsOf(pages));
    return csv ? printDisputes(pages) : printPages(pages, Object.keys(filter).length > 0);
  });
}

async function printDisputes(pages: Pages<Invoice>): Promise<void> {
  const disputed: Invoice[] = [];
  for await (const invoice of itemsOf(pages)) if (isDisputed(invoice)) disputed.push(invoice);
  return printCsvPages(() => [disputesIn(disputed).disputes], disputeColumns);
}

export function addInvoices(program: Command): void {
  program
    .command('invoices')
    .description('list invoices with their findings')
    .addOption(esiIdOption())
    .option('--number <number>', 'only this invoice')
    .option('--rejectable', 'only those with findings that can still be rejected, by the money at stake')
    .addOption(csvOption('print the dispute list as CSV, one row for each finding'))
    .action(listInvoices);
}
