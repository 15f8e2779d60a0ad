import { Option, type Command } from 'commander';
import { orderColumns } from '../../files/columns.js';
import { orderStatuses } from '../../machines/catalog.js';
import { Market } from '../../market/market.js';
import { isKnownPurpose } from '../../market/purposes.js';
import type { OrderFilter } from '../../rules/orders/order.js';
import { Context } from '../context.js';
import { printList } from '../lists.js';
import { accountOption, csvOption, dateOptions, esiIdOption, tdspOption } from '../options.js';
import { report } from '../terminal.js';
import { printOrders } from '../views.js';

async function listOrders(
  { csv, ...filter }: OrderFilter & { csv?: boolean },
  command: Command,
): Promise<void> {
  const context = new Context(command);
  if (filter.purpose && !isKnownPurpose(filter.purpose)) {
    report('warning', `${filter.purpose} is no purpose code that we know. Check it.`);
  }
  await printList(context, 'orders', filter, {
    noun: 'order',
    table: printOrders,
    csv: csv && orderColumns(new Market(await context.settings())),
  });
}

export function addOrders(program: Command): void {
  const command = program
    .command('orders')
    .description('list orders')
    .addOption(new Option('--status <status>', 'only orders with this status').choices(orderStatuses))
    .option('--purpose <code>', 'only orders with this purpose code, such as DC001', (code) =>
      code.trim().toUpperCase(),
    )
    .addOption(esiIdOption())
    .addOption(accountOption())
    .action(listOrders);
  for (const option of [
    tdspOption(),
    ...dateOptions('sent'),
    ...dateOptions('answered', 'answered-'),
    csvOption(),
  ]) {
    command.addOption(option);
  }
}
