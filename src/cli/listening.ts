import { Option } from 'commander';
import { CannotRun } from '../files/errors.js';
import { wholeNumber } from './options.js';

const listenFaults: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use. Choose another with --port, or give --port 0 for any free one.',
  EACCES: 'this user may not use the port. Choose one above 1023 with --port.',
  EADDRNOTAVAIL: 'the address is not one of this computer. Check --host.',
};

export function explainListenError(error: unknown, { host, port }: { host: string; port: number }): never {
  const { code, syscall } = Object(error) as NodeJS.ErrnoException;
  if (code === undefined || syscall === undefined) throw error;
  const cause = listenFaults[code] ?? `the system refused (${code}). Check --host and --port.`;
  throw new CannotRun(`Cannot listen on ${host} port ${port}: ${cause}`, { cause: error });
}

export const portOption = (): Option =>
  new Option('--port <port>', 'the port; 0 picks a free one').argParser(wholeNumber(0, 65_535)).default(6500);

export const stopSignal = (): Promise<unknown> =>
  new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
