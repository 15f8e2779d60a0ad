import type { Command } from 'commander';
import { disputesOf, type Invoice } from '../../rules/invoices/audit.js';
import type { InvoiceFilter } from '../../book/queries/invoices.js';
import { formatMoney } from '../../market/decimal.js';
import { Context } from '../context.js';
import { csvOption, esiIdOption } from '../options.js';
import { printCsv } from '../spreadsheet.js';
import { count, printJsonArray, printTable, say, type Cell } from '../terminal.js';
import { printSection } from '../views.js';

const money = (cents: number | null): string => (cents === null ? '' : formatMoney(cents).padStart(11));

async function printInvoices(invoices: readonly Invoice[]): Promise<void> {
  const rows = invoices.map(({ number, esiId, date, dueDate, totalCents, status, findings }): Cell[] => [
    ...[number, esiId, date, dueDate, money(totalCents), status],
    [[...new Set(findings.map(({ kind }) => kind))].join(', '), 'yellow'],
  ]);
  await printTable(['Invoice', 'ESI ID', 'Date', 'Due', 'Total'.padStart(11), 'Status', 'Findings'], rows);
  const findings = invoices.flatMap(({ number, findings }) =>
    findings.map(({ amountCents, message }) => [number, money(amountCents), message]),
  );
  await printSection('Findings, with what was billed less what is right', findings, () =>
    printTable(null, findings, '  '),
  );
  await say();
  await say(
    `${count(invoices.length, 'invoice')}, ${count(invoices.flatMap(disputesOf).length, 'finding')} to dispute.`,
  );
}

async function listInvoices(
  { csv, ...filter }: InvoiceFilter & { csv?: boolean },
  command: Command,
): Promise<void> {
  const context = new Context(command);
  const invoices = await context.withBook('read', (book) => book.invoices(filter));
  if (context.json) return printJsonArray(invoices);
  if (!csv) {
    return invoices.length > 0
      ? printInvoices(invoices)
      : say(Object.keys(filter).length > 0 ? 'No invoice matches.' : 'There are no invoices.');
  }
  const disputes = invoices.flatMap((invoice) =>
    disputesOf(invoice).map((finding) => ({ invoice, finding })),
  );
  return printCsv(disputes, {
    invoice: ({ invoice }) => invoice.number,
    esiId: ({ invoice }) => invoice.esiId,
    tdsp: ({ invoice }) => invoice.tdsp,
    date: ({ invoice }) => invoice.date,
    dueDate: ({ invoice }) => invoice.dueDate,
    totalDollars: ({ invoice }) => ({ cents: invoice.totalCents }),
    kind: ({ finding }) => finding.kind,
    dollarsAtStake: ({ finding }) => ({ cents: finding.amountCents }),
    message: ({ finding }) => finding.message,
  });
}

export function addInvoices(program: Command): void {
  program
    .command('invoices')
    .description('list invoices with their findings')
    .addOption(esiIdOption())
    .option('--number <number>', 'only this invoice')
    .addOption(csvOption('print the dispute list as CSV, one row for each finding'))
    .action(listInvoices);
}
