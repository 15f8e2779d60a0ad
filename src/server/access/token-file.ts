import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import { CannotRun } from '../../files/errors.js';
import { readSmallFile } from '../../files/files.js';
import { describeIssues } from '../../rules/input/validation.js';
import { roles, type Token } from './tokens.js';

const secretRule = 'at least 16 ASCII characters and no spaces. "openssl rand -hex 24" makes one';
const secret = z.string().regex(/^[!-~]{16,}$/, `needs ${secretRule}`);

const schema = z.array(
  z.strictObject({ name: z.string().trim().min(1).max(60), role: z.enum(roles), token: secret }),
  'must be a list',
);

async function readTokenFile(file: string): Promise<Token[]> {
  const text = await readSmallFile(file, 1_000_000);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    // The parser's own message would quote a token.
    throw new CannotRun(
      `${file} is not valid JSON. Write [{ "name": "billing", "role": "send", "token": "..." }].`,
    );
  }
  const { data, error } = schema.safeParse(json);
  if (data) return data;
  const lines = describeIssues(error, schema).map(({ path, message }) =>
    [file, path, message].filter(Boolean).join(': '),
  );
  throw new CannotRun(lines.join('\n'));
}

/** @param single - As --token gives it. */
export async function loadTokens(single: string | undefined, file: string | undefined): Promise<Token[]> {
  if (single !== undefined && !secret.safeParse(single).success) {
    throw new CannotRun(`A token needs ${secretRule}.`);
  }
  const tokens: Token[] = file ? await readTokenFile(file) : [];
  if (single !== undefined) tokens.push({ name: 'token', role: 'operate', token: single });
  const twin = tokens.find((one, at) => tokens.slice(0, at).some(({ token }) => token === one.token));
  if (twin) throw new CannotRun(`${file}: the token of "${twin.name}" is another's too. Give each its own.`);
  return tokens;
}

const rereadMs = 2000;

/**
 * Keeps a list of tokens as its file has them, until the function that it gives is called. A file that cannot be read
 * changes nothing, so that a slip in it locks no one out.
 */
export function followTokenFile(
  tokens: Token[],
  single: string | undefined,
  file: string,
  warn: (message: string) => void,
): () => void {
  // An empty list would mean that no token is needed.
  const lock: Token = { name: 'nobody', role: 'read', token: randomUUID() };
  let lastFault = '';
  const reread = (): Promise<void> =>
    loadTokens(single, file).then(
      (fresh) => void (tokens.splice(0, Infinity, lock, ...fresh), (lastFault = '')),
      ({ message }: Error) => {
        if (message !== lastFault) warn(`${message} The tokens stay as they were.`);
        lastFault = message;
      },
    );
  const timer = setInterval(() => void reread(), rereadMs).unref();
  return () => clearInterval(timer);
}
