import { Command } from 'commander';
import { packageVersion } from '../files/package.js';
import { addCompare } from './commands/compare.js';
import { addDeadlines } from './commands/deadlines.js';
import { addDemo } from './commands/demo.js';
import { addDiagram } from './commands/diagram.js';
import { addExceptions } from './commands/exceptions.js';
import { addFeed } from './commands/feed.js';
import { addIngest } from './commands/ingest.js';
import { addInvoices } from './commands/invoices.js';
import { addOrders } from './commands/orders.js';
import { addOutbox } from './commands/outbox.js';
import { addParse } from './commands/parse.js';
import { addPaths } from './commands/paths.js';
import { addPremises } from './commands/premises.js';
import { addRebuild } from './commands/rebuild.js';
import { addReconnect } from './commands/reconnect.js';
import { addRecord } from './commands/record.js';
import { addRegistrations } from './commands/registrations.js';
import { addRequest } from './commands/request.js';
import { addResolve } from './commands/resolve.js';
import { addServe } from './commands/serve.js';
import { addShow } from './commands/show.js';
import { addSimulate } from './commands/simulate.js';
import { addStatus } from './commands/status.js';
import { addStory } from './commands/story.js';
import { addSurvey } from './commands/survey.js';
import { addTransfer } from './commands/transfer.js';
import { addVerify } from './commands/verify.js';
import { addWeather } from './commands/weather.js';
import { addWithdraw } from './commands/withdraw.js';
import { withoutPasswords } from './terminal.js';

const groups = {
  'Track:': [
    addIngest,
    addOrders,
    addRegistrations,
    addPremises,
    addShow,
    addStory,
    addDeadlines,
    addInvoices,
    addServe,
  ],
  'Act:': [
    addExceptions,
    addResolve,
    addRecord,
    addWeather,
    addReconnect,
    addRequest,
    addWithdraw,
    addOutbox,
  ],
  'Keep up:': [addStatus, addFeed, addRebuild, addTransfer],
  'Explore and test:': [
    addDemo,
    addSurvey,
    addParse,
    addDiagram,
    addSimulate,
    addCompare,
    addVerify,
    addPaths,
  ],
};

export function createProgram(): Command {
  const program = new Command('txset')
    .description('Track, send, simulate and test Texas SET 650 service orders.')
    .version(packageVersion())
    .option(
      '--db <store>',
      'a SQLite file, :memory: or a postgres:// URL (default: $TXSET_DB, else txset.db)',
    )
    .option('--now <time>', 'the time to use, such as 2026-03-03T09:30; Central unless it has an offset')
    .option('--config <file>', 'JSON settings (default: txset.config.json, if there is one)')
    .option('--by <name>', 'who is doing this, for the audit trail')
    .option('--json', 'print one JSON document')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help to see how it is used.')
    .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) })
    .exitOverride();
  for (const [heading, commands] of Object.entries(groups)) {
    program.commandsGroup(heading);
    for (const add of commands) add(program);
  }
  return program;
}

/**
 * Joins each option to its value. Commander looks for the program's own options first, and would take the value
 * in `--note "-Visa 1234"` for `-V`.
 */
export function withValuesJoined(program: Command, args: readonly string[]): string[] {
  const joined: string[] = [];
  const commands = [program];
  for (let at = 0, arg; (arg = args[at]) !== undefined; at++) {
    if (arg === '--') return [...joined, ...args.slice(at)];
    const flag = arg;
    const takesValue = commands.some(({ options }) =>
      options.some(({ long, required, variadic }) => required && !variadic && long === flag),
    );
    joined.push(takesValue && at + 1 < args.length ? `${arg}=${args[++at]}` : arg);
    const entered = commands.at(-1)?.commands.find((command) => command.name() === flag);
    if (entered) commands.push(entered);
  }
  return joined;
}
