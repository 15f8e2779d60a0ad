import { Option, type Command } from 'commander';
import type { OrderFilter } from '../../rules/orders/order.js';
import { orderStatuses } from '../../machines/catalog.js';
import { isKnownPurpose } from '../../market/purposes.js';
import { Context } from '../context.js';
import { csvOption, esiIdOption } from '../options.js';
import { printCsv } from '../spreadsheet.js';
import { count, printJsonArray, report, say } from '../terminal.js';
import { printOrders, reasonsOf } from '../views.js';

async function listOrders(
  { csv, ...filter }: OrderFilter & { csv?: boolean },
  command: Command,
): Promise<void> {
  const context = new Context(command);
  if (filter.purpose && !isKnownPurpose(filter.purpose)) {
    report('warning', `${filter.purpose} is no purpose code that we know. Check it.`);
  }
  const orders = await context.withBook('read', (book) => book.orders(filter));
  if (context.json) return printJsonArray(orders);
  if (csv) {
    return printCsv(orders, {
      reference: (order) => order.reference,
      purpose: (order) => order.purpose,
      esiId: (order) => order.esiId,
      status: (order) => order.status,
      requestedDate: (order) => order.requestedDate,
      completedAt: (order) => order.completedAt,
      overdue: (order) => order.overdue,
      nextWorkDate: (order) => order.nextWorkDate,
      reasons: reasonsOf,
      tdsp: (order) => order.tdspName,
    });
  }
  if (orders.length === 0) {
    return say(Object.keys(filter).length > 0 ? 'No order matches.' : 'There are no orders.');
  }
  await printOrders(orders);
  await say(`${count(orders.length, 'order')}.`);
}

export function addOrders(program: Command): void {
  program
    .command('orders')
    .description('list orders')
    .addOption(new Option('--status <status>', 'only orders with this status').choices(orderStatuses))
    .option('--purpose <code>', 'only orders with this purpose code, such as DC001', (code) =>
      code.trim().toUpperCase(),
    )
    .addOption(esiIdOption())
    .addOption(csvOption())
    .action(listOrders);
}
