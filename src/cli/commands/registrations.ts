import { Option, type Command } from 'commander';
import { reasonsOf, registrationColumns } from '../../files/columns.js';
import { registrationStatuses } from '../../machines/registration.js';
import { registrationKinds } from '../../rules/registrations/entries.js';
import type { Registration, RegistrationFilter } from '../../rules/registrations/registration.js';
import { kindWords } from '../../rules/registrations/wording.js';
import { Context } from '../context.js';
import { printList } from '../lists.js';
import { csvOption, esiIdOption, hyphenated, oneOf } from '../options.js';
import { printTable } from '../terminal.js';

function printRegistrations(registrations: readonly Registration[]): Promise<void> {
  const rows = registrations.map((one) => [
    one.reference,
    kindWords[one.kind],
    one.esiId,
    hyphenated(one.status).replace('-', ' '),
    one.requestedDate,
    one.scheduledDate,
    one.effectiveDate,
    reasonsOf(one),
  ]);
  return printTable(
    ['Reference', 'Kind', 'ESI ID', 'Status', 'Requested', 'Scheduled', 'Effective', 'Reasons'],
    rows,
  );
}

function listRegistrations(
  { csv, ...filter }: RegistrationFilter & { csv?: boolean },
  command: Command,
): Promise<void> {
  return printList(new Context(command), 'registrations', filter, {
    noun: 'registration',
    table: printRegistrations,
    csv: csv && registrationColumns,
  });
}

export function addRegistrations(program: Command): void {
  const choice = (flags: string, description: string, values: readonly string[]): Option =>
    new Option(flags, `${description}: ${values.map(hyphenated).join(', ')}`).argParser(oneOf(values));
  program
    .command('registrations')
    .description('list move-ins, switches and move-outs')
    .addOption(choice('--kind <kind>', 'only those of this kind', registrationKinds))
    .addOption(choice('--status <status>', 'only those with this status', registrationStatuses))
    .addOption(esiIdOption())
    .addOption(csvOption())
    .action(listRegistrations);
}
