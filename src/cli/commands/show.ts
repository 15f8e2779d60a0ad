import type { Command } from 'commander';
import { formatMoney } from '../../market/decimal.js';
import { describePurpose } from '../../market/purposes.js';
import type { OrderException } from '../../rules/exceptions/exception.js';
import type { OrderDetail } from '../../rules/orders/order-detail.js';
import type { Premise } from '../../rules/premise/premise.js';
import { describeHold, describeProtection } from '../../rules/premise/wording.js';
import { Context } from '../context.js';
import { pasted } from '../options.js';
import { noteRefusal, printJson, printTable, report, say, type Cell } from '../terminal.js';
import {
  clockTime,
  noteOn,
  powerCells,
  printExceptions,
  printOrders,
  printSection,
  printTimeline,
  statusCell,
} from '../views.js';

const printFacts = (facts: [string, Cell][]): Promise<void> =>
  printTable(
    null,
    facts.filter(([, value]) => value),
    '  ',
  );

async function printOrder(order: OrderDetail): Promise<void> {
  await say(`${order.reference}: ${describePurpose(order.purpose)} (${order.purpose})`, 'bold');
  await printFacts([
    ['Status', statusCell(order)],
    ['Note', noteOn(order)],
    ['ESI ID', order.esiId],
    ['Account', order.account],
    ['TDSP', order.tdspName],
    ['Requested for', order.requestedDate],
    ['Cites', order.cites],
    ['Service order', order.serviceOrderNumber],
  ]);
  await printSection('Timeline (Central time)', order.history, printTimeline);
  await printSection('Exceptions', order.exceptions, (exceptions) => printExceptions(exceptions, '  '));
  await printSection('Charges', order.charges, (charges) => {
    const rows = charges.map((line) => [
      line.date,
      `invoice ${line.invoice} (${line.invoiceStatus})`,
      line.code,
      line.description,
      line.amountCents === null ? null : formatMoney(line.amountCents),
    ]);
    return printTable(null, rows, '  ');
  });
  for (const { type, reference, edi } of order.history) {
    await printSection([type, reference].join(' '), edi?.split('\n') ?? [], (lines) =>
      printTable(
        null,
        lines.map((line) => [line]),
        '  ',
      ),
    );
  }
}

async function printPremise(premise: Premise, inHand: readonly OrderException[], now: Date): Promise<void> {
  const { esiId, power, owedSince, powerDueAt, switchHold, account, orders, history, exceptions } = premise;
  await say(`Premise ${esiId}`, 'bold');
  await printFacts([
    ['Power', power === 'off' ? ['disconnected', 'red'] : powerCells[power]],
    ...premise.cuts.flatMap(({ why, since, endsWith }): [string, Cell][] => [
      ['Why', since ? `${why} Since ${clockTime(since)}.` : why],
      ['What ends it', endsWith],
    ]),
    ['Power owed', owedSince && [`since ${clockTime(owedSince)}`, 'red']],
    [
      'Due back by',
      powerDueAt &&
        (new Date(powerDueAt) < now
          ? [`${clockTime(powerDueAt)}, which has passed`, 'red']
          : clockTime(powerDueAt)),
    ],
    ['Account', account],
    ['Special needs', premise.specialNeeds ? ['yes', 'red'] : null],
    ['Prepaid', premise.prepaid ? 'yes' : null],
    ...premise.protections.map((one): [string, Cell] => ['Protected', describeProtection(one)]),
    [
      'Switch hold',
      switchHold === null
        ? 'not known'
        : switchHold
          ? `on. ${premise.holds.map(describeHold).join('. ')}`
          : 'off',
    ],
  ]);
  await printSection('Orders', orders, () => printOrders(orders, { withEsiId: false, indent: '  ' }));
  await printSection('Notices and recorded facts (Central time)', history, printTimeline);
  await printSection('Exceptions', exceptions, () => printExceptions(exceptions, '  '));
  await printSection('In hand', inHand, () => printExceptions(inHand, '  '));
}

export async function present<T>(
  { json }: Context,
  found: T | null,
  missing: string,
  print: (found: T) => Promise<void>,
): Promise<void> {
  if (found === null) {
    noteRefusal();
    report('error', missing);
  }
  if (json) await printJson(found);
  else if (found !== null) await print(found);
}

export function addShow(program: Command): void {
  program
    .command('show')
    .description("show an order's timeline")
    .argument('<reference>', 'any BGN02 of its chain')
    .option('--edi', "add each transaction's text, which names the customer")
    .option('--retailer <duns>', 'whose order, if several retailers have used the reference')
    .action(async (reference: string, options: { edi?: boolean; retailer?: string }, command: Command) => {
      const context = new Context(command);
      const order = await context.withBook('orEmpty', (book) => book.order(pasted(reference), options));
      const missing = `No order has reference ${reference}. Check it, with any leading zeros, or ingest the file that has its original.`;
      await present(context, order, missing, printOrder);
    });

  program
    .command('premise')
    .description('show whether a premise has power and why, with its holds and orders')
    .argument('<esi-id>')
    .action(async (esiId: string, _: unknown, command: Command) => {
      const context = new Context(command);
      const [premise, inHand] = await context.withBook('orEmpty', async (book) => {
        const found = await book.premise(pasted(esiId));
        return [found, found ? await book.exceptions({ esiId: found.esiId, inHand: true }) : []] as const;
      });
      await present(
        context,
        premise,
        `The book has nothing for ESI ID ${esiId}. Check it, or ingest its files.`,
        (found) => printPremise(found, inHand, context.now()),
      );
    });
}
