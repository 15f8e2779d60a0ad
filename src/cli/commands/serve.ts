import { InvalidArgumentError, Option, type Command } from 'commander';
import { TxsetError } from '../../book/errors.js';
import type { OrderBook } from '../../book/order-book.js';
import { CannotRun } from '../../files/errors.js';
import { formatInstant } from '../../market/central-time.js';
import { isLoopback } from '../../server/access/host-names.js';
import type { Token } from '../../server/access/tokens.js';
import type { Folders } from '../../server/loop/folders.js';
import type { Loop, SideJob } from '../../server/loop/loop.js';
import type { Log, Service } from '../../server/service.js';
import { Turns } from '../../stores/turns.js';
import { Context } from '../context.js';
import { explainListenError, portOption, stopSignal } from '../listening.js';
import { modeOption, wholeNumber } from '../options.js';
import { printJson, report, say, toJson } from '../terminal.js';

interface ServeOptions extends Folders {
  port: number;
  host: string;
  token?: string;
  tokens?: string;
  allowHost?: string[];
  webhook?: string;
  weather?: URL | true;
}

/** The book may be killed at any point, so nothing is worth waiting longer for. */
const longestStopMs = 50_000;
const weatherService = new URL('https://api.weather.gov');

async function tokensOf({ host, token, tokens: file, allowHost }: ServeOptions): Promise<Token[]> {
  const tokens = await (await import('../../server/access/token-file.js')).loadTokens(token, file);
  if (file && tokens.length === 0) throw new CannotRun(`${file}: must list at least one token.`);
  if (tokens.length > 0 || (isLoopback(host) && !allowHost)) return tokens;
  throw new CannotRun(
    "The console shows customers' details, so other computers may reach it only with a token. Set TXSET_TOKEN, or give --token.",
  );
}

/** Each of these would otherwise be taken, and do nothing. */
function checkLoopOptions({ inbox, outbox, acknowledge, uploadWait, mode }: Folders): void {
  for (const [flag, value, needed, folder] of [
    ['--acknowledge', acknowledge, '--inbox', inbox],
    ['--upload-wait', uploadWait, '--inbox', inbox],
    ['--mode', mode, '--outbox', outbox],
  ] as const) {
    if (value === undefined || folder !== undefined) continue;
    throw new CannotRun(`${flag} does nothing without ${needed}. Give both, or leave it out.`);
  }
}

/** Opens the book once. While its file or schema does not exist, only a write creates it, and a read gives null. */
function holdBook(context: Context): { get: Service['book']; close: () => Promise<void> } {
  let held: OrderBook | null = null;
  const turns = new Turns();
  const open = async (access: 'create' | 'existing'): Promise<OrderBook | null> =>
    (held ??= await context.openBook(access).catch((error: unknown) => {
      if (error instanceof TxsetError && error.code === 'storeMissing') return null;
      throw error;
    }));
  return {
    get: async (access) => held ?? turns.take(() => open(access ?? 'existing')),
    close: async () => held?.close(),
  };
}

/** One line of JSON for each event. A log that cannot be written, as on a full disk, stops nothing. */
function openLog(context: Context): Log {
  process.stdout.removeAllListeners('error').on('error', () => {});
  return (level, event, details) =>
    void process.stdout.write(`${toJson({ at: formatInstant(+context.now()), level, event, ...details })}\n`);
}

async function serve(options: ServeOptions, command: Command): Promise<void> {
  const context = new Context(command);
  checkLoopOptions(options);
  const [tokens, settings] = [await tokensOf(options), await context.settings()];
  const { followTokenFile, prepareFolders, startLoop, startServer, WeatherPoll, Webhook, webhookTarget } =
    await import('../../server/index.js');
  const target =
    options.webhook === undefined
      ? undefined
      : webhookTarget(options.webhook, process.env.TXSET_WEBHOOK_SECRET);
  const log =
    (options.inbox ?? options.outbox ?? target ?? options.weather) === undefined
      ? undefined
      : openLog(context);
  if (log) context.warn = (message) => log('warning', 'warning', { message });
  await prepareFolders(options, { ...context.files, 'the list of tokens': options.tokens });
  const book = holdBook(context);
  const stopped = stopSignal();
  const stopFollowing = options.tokens
    ? followTokenFile(tokens, options.token, options.tokens, (message) => context.warn(message))
    : undefined;
  let loop: Loop | undefined;
  try {
    const opened = await book.get(log && 'create');
    if (!opened) {
      context.warn('The book does not exist yet. Run "txset ingest" first, or name the store with --db.');
    }
    const sideJobs: Record<string, SideJob> = {};
    if (log && opened && target) {
      const webhook = await Webhook.open(opened, target, log);
      sideJobs.posting = (signal) => webhook.post(signal);
    }
    if (log && opened && options.weather) {
      const weather = await WeatherPoll.open(
        opened,
        options.weather === true ? weatherService : options.weather,
        log,
      );
      sideJobs.polling = (signal) => weather.poll(signal);
    }
    const server = await startServer({
      ...options,
      tokens,
      settings,
      log,
      hostNames: [options.host, ...(options.allowHost ?? [])],
      async book(access) {
        const held = await book.get(access);
        return held && loop ? { ...held, status: () => held.status().then(loop?.amend) } : held;
      },
      now: () => context.now(),
      onFault: (message) =>
        log
          ? log('error', 'fault', { message })
          : message.split('\n').forEach((line) => report('error', line)),
    }).catch((error: unknown) => explainListenError(error, options));
    const { url } = server;
    if (log) log('info', 'listening', { url });
    else {
      await (context.json ? printJson({ url }) : say(`The console is at ${url} (press Ctrl+C to stop it).`));
    }
    if (log && opened) {
      loop = startLoop(opened, {
        ...options,
        log,
        sideJobs,
        by: context.by,
        isClockStopped: context.fixedTime !== undefined,
      });
    }
    await stopped;
    log?.('info', 'stopping');
    setTimeout(() => {
      const message = 'Work was still under way, and was cut off. The next start goes on with it.';
      if (log) log('error', 'stopped', { message });
      else report('error', message);
      process.exit(1);
    }, longestStopMs).unref();
    // The last requests may queue reconnects, which the loop then sends.
    await server.close().finally(() => loop?.stop());
  } finally {
    stopFollowing?.();
    await book.close();
  }
  log?.('info', 'stopped');
}

function baseUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.search) return url;
  throw new InvalidArgumentError(
    'Give an http:// or https:// address with no password or query, or none for the weather service itself.',
  );
}

function addHostName(name: string, earlier: string[] = []): string[] {
  if (/^[a-z0-9._-]+$/i.test(name)) return [...earlier, name];
  throw new InvalidArgumentError('Give a name alone, such as orders.example.com.');
}

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('run the console and the HTTP API, and with --inbox and --outbox, keep the book up')
    .option('--inbox <folder>', 'ingest the files that your gateway leaves here')
    .option('--outbox <folder>', 'write what is queued here, for your gateway to send')
    .option('--acknowledge', 'queue a 997 for each incoming group')
    .addOption(modeOption())
    .option(
      '--upload-wait <seconds>',
      'how long a file that is cut short may stand still before it is set aside (default: 600)',
      wholeNumber(1),
    )
    .option('--webhook <url>', 'post each change here, signed with $TXSET_WEBHOOK_SECRET')
    .option(
      '--weather [url]',
      'poll the weather service, or a stand-in at this base URL, for heat advisories',
      baseUrl,
    )
    .addOption(portOption())
    .option('--host <address>', 'the address to listen on; any but loopback needs a token', '127.0.0.1')
    .addOption(
      new Option('--token <token>', 'a secret that every visitor must give; it has the role operate').env(
        'TXSET_TOKEN',
      ),
    )
    .addOption(
      new Option('--tokens <file>', 'JSON that lists tokens, each with a name and a role').env(
        'TXSET_TOKENS',
      ),
    )
    .option('--allow-host <name>', 'a further name by which it is reached; may be repeated', addHostName)
    .action(serve);
}
