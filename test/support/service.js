import { appendFileSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { retailer } from './book.js';
import { folderWith, txset } from './command.js';

export const token = 'a-token-for-the-tests';
export const eventually = (check) => vi.waitUntil(check, { timeout: 120_000, interval: 50 });

export function gateway() {
  const folder = folderWith({ 'txset.config.json': JSON.stringify({ retailer }) });
  mkdirSync(join(folder, 'in'));
  const namesIn = (path) =>
    existsSync(join(folder, path))
      ? readdirSync(join(folder, path), { recursive: true }).filter((name) => /(^|\/)[^.].*\./.test(name))
      : [];
  return { folder, namesIn, leave: (name, text) => appendFileSync(join(folder, 'in', name), text) };
}

export async function service(folder, args = '', options = {}) {
  const ended = txset(
    folder,
    `serve --port 0 --inbox in --outbox out --token ${token} ${args}`.trim(),
    options,
  );
  onTestFinished(async () => void (ended.child.kill('SIGKILL'), await ended));
  let text = '';
  ended.child.stdout.on('data', (more) => (text += more));
  const events = (name) =>
    text
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line))
      .filter(({ event }) => event === (name ?? event));
  const [{ url }] = await eventually(() => events('listening').length > 0 && events('listening'));
  const ask = async (path, body) =>
    (
      await fetch(`${url}/api/v1${path}`, {
        method: body ? 'POST' : 'GET',
        body: JSON.stringify(body),
        headers: { Authorization: `Bearer ${token}` },
      })
    ).json();
  /** The codes that /health gives, which are none just when it says 200. */
  async function problems() {
    const answer = await fetch(`${url}/health`, { headers: { Authorization: `Bearer ${token}` } });
    const codes = (await answer.json()).problems.map(({ code }) => code);
    expect(answer.status).toBe(codes.length > 0 ? 503 : 200);
    return codes;
  }
  return { url, ask, events, problems, ended };
}
