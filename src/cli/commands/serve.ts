import { InvalidArgumentError, Option, type Command } from 'commander';
import type { OrderBook } from '../../book/order-book.js';
import { isLoopback } from '../../console/host-names.js';
import { Context } from '../context.js';
import { CannotRun } from '../errors.js';
import { wholeNumber } from '../options.js';
import { printJson, report, say } from '../terminal.js';

interface ServeOptions {
  port: number;
  host: string;
  token?: string;
  allowHost?: string[];
}

const shortestToken = 16;

const listenFaults: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use. Choose another with --port, or give --port 0 for any free one.',
  EACCES: 'this user may not use the port. Choose one above 1023 with --port.',
  EADDRNOTAVAIL: 'the address is not one of this computer. Check --host.',
};

function checkAccess({ host, token, allowHost }: ServeOptions): void {
  if (token !== undefined && !(token.length >= shortestToken && /^[!-~]+$/.test(token))) {
    throw new CannotRun(
      `A token needs at least ${shortestToken} ASCII characters and no spaces. "openssl rand -hex 24" makes one.`,
    );
  }
  if (token === undefined && (!isLoopback(host) || allowHost)) {
    throw new CannotRun(
      "The console shows customers' details, so other computers may reach it only with a token. Set TXSET_TOKEN, or give --token.",
    );
  }
}

/** Opens the book once. While its file does not exist, `get` gives null and looks for it again. */
function holdBook(context: Context): { get: () => Promise<OrderBook | null>; close: () => Promise<void> } {
  let held: Promise<OrderBook | null> | undefined;
  const forget = (error: unknown): null => {
    held = undefined;
    if (error instanceof CannotRun) return null;
    throw error;
  };
  return {
    get: () => (held ??= context.openBook('watch').catch(forget)),
    close: async () => (await held)?.close(),
  };
}

function explainListenError(error: unknown, { host, port }: ServeOptions): never {
  const { code, syscall } = Object(error) as NodeJS.ErrnoException;
  if (code === undefined || syscall === undefined) throw error;
  const cause = listenFaults[code] ?? `the system refused (${code}). Check --host and --port.`;
  throw new CannotRun(`Cannot listen on ${host} port ${port}: ${cause}`, { cause: error });
}

async function serve(options: ServeOptions, command: Command): Promise<void> {
  const context = new Context(command);
  checkAccess(options);
  const book = holdBook(context);
  try {
    // A plain read tells a missing file, which is only a warning, from a fault in the options.
    if ((await book.get()) === null) await context.withBook('read', async () => {});
    const { startConsole } = await import('../../console/server.js');
    const server = await startConsole({
      ...options,
      hostNames: [options.host, ...(options.allowHost ?? [])],
      book: book.get,
      settings: await context.settings(),
      now: () => context.now(),
      onFault: (message) => message.split('\n').forEach((line) => report('error', line)),
    }).catch((error: unknown) => explainListenError(error, options));
    const interrupted = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
    const { url } = server;
    await (context.json ? printJson({ url }) : say(`The console is at ${url} (press Ctrl+C to stop it).`));
    await interrupted;
    await server.close();
  } finally {
    await book.close();
  }
}

function addHostName(name: string, earlier: string[] = []): string[] {
  if (/^[a-z0-9._-]+$/i.test(name)) return [...earlier, name];
  throw new InvalidArgumentError('Give a name alone, such as orders.example.com.');
}

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('open the book and the playground in a browser')
    .option('--port <port>', 'the port; 0 picks a free one', wholeNumber(0, 65_535), 6500)
    .option('--host <address>', 'the address to listen on; any but loopback needs a token', '127.0.0.1')
    .addOption(new Option('--token <token>', 'a secret that every visitor must give').env('TXSET_TOKEN'))
    .option('--allow-host <name>', 'a further name by which it is reached; may be repeated', addHostName)
    .action(serve);
}
