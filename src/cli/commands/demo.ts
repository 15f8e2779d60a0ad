import type { Command } from 'commander';
import { Context } from '../context.js';
import { explainListenError, portOption, stopSignal } from '../listening.js';
import { printJson, report, say, toJson } from '../terminal.js';

async function demo({ port }: { port: number }, command: Command): Promise<void> {
  const context = new Context(command);
  const address = { host: '127.0.0.1', port };
  const stopped = stopSignal();
  const { demoBook, startServer, startStandIn } = await import('../../server/for-demo.js');
  const { book, now } = await demoBook();
  const onFault = (message: string): void => report('error', message);
  const server = await startServer({
    ...address,
    book: async () => book,
    now,
    settings: {},
    tokens: [],
    hostNames: [],
    isDemo: true,
    onFault,
  }).catch((error: unknown) => explainListenError(error, address));
  const standIn = startStandIn(
    book,
    now,
    (level, event, details) => level === 'error' && onFault(`${event}: ${toJson(details)}`),
  );
  const { url } = server;
  await (context.json
    ? printJson({ url })
    : say(`The demo is at ${url} (press Ctrl+C to stop it). Nothing is saved.`));
  await stopped;
  await Promise.all([server.close(), standIn.stop()]);
}

export function addDemo(program: Command): void {
  program
    .command('demo')
    .description("open the console on a simulated retailer's month, which touches no real book")
    .addOption(portOption())
    .action(demo);
}
