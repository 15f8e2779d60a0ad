import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { toEdi } from '../../../src/testing/builders.js';
import { folderWith, txset } from '../../support/command.js';
import { call, serve, stranding } from './support.js';

const token = 'a-token-for-this-test';

it('plays with no database, creates none, and picks one up when it appears', async () => {
  const folder = folderWith({ 'day.edi': toEdi(stranding) });
  const { url } = await serve(folder);

  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  expect((await call(url)).words).toContain('There is no database yet');
  expect((await call(`${url}/playground`)).status).toBe(200);
  expect((await call(`${url}/resolve`, { method: 'POST', body: 'id=x&note=y' })).status).toBe(404);
  expect(readdirSync(folder)).toEqual(['day.edi']);

  await txset(folder, 'ingest day.edi');

  expect((await call(url)).words).toMatch(/Fri 2026-03-06 08:00 Central .* Stranded D1/);
});

it.each(['SIGINT', 'SIGTERM'])('closes the store and ends cleanly on %s', async (signal) => {
  const folder = folderWith({ 'day.edi': toEdi(stranding) });
  await txset(folder, 'ingest day.edi');
  const { url, ended } = await serve(folder);
  await (await fetch(url)).text();

  ended.child.kill(signal);

  const { status, stdout, stderr } = await ended;
  expect([status, JSON.parse(stdout), stderr]).toEqual([0, { url }, '']);
  expect(readdirSync(folder).sort()).toEqual(['day.edi', 'txset.db']);
});

it('turns away another Host, and a post that is too large', async () => {
  const { url } = await serve(folderWith());
  const tooLarge = { method: 'POST', headers: { 'Content-Length': 5_000_000 } };

  expect((await call(url, { headers: { Host: 'other.test' } })).status).toBe(403);
  expect((await call(`${url}/explain`, tooLarge)).status).toBe(413);
});

it('takes its token from the environment', async () => {
  const { url } = await serve(folderWith(), ['--allow-host', 'orders.test'], { env: { TXSET_TOKEN: token } });
  const headers = { Host: 'orders.test', Authorization: `Bearer ${token}` };

  expect((await call(url)).status).toBe(401);
  expect((await call(url, { headers })).status).toBe(200);
});

describe('does not start', () => {
  it('on a port that is in use', async () => {
    const folder = folderWith();
    const { port } = new URL((await serve(folder)).url);

    const { status, stderr } = await txset(folder, `serve --db :memory: --port ${port}`);

    expect(status).toBe(2);
    expect(stderr).toMatch(/^error: Cannot listen .* the port is in use\..*\n$/);
  });

  it.each([
    ['--host 0.0.0.0', 'only with a token'],
    ['--allow-host orders.test', 'only with a token'],
    ['--token short', 'at least 16'],
    ['--db notes.txt', 'not a SQLite database'],
    ['--config missing.json', 'missing.json'],
    ['--acknowledge --outbox out', '--acknowledge does nothing without --inbox'],
    ['--upload-wait 5', '--upload-wait does nothing without --inbox'],
    ['--mode 640 --inbox in', '--mode does nothing without --outbox'],
  ])('with %s', async (options, cause) => {
    const folder = folderWith({ 'notes.txt': 'Not a database. '.repeat(100) });

    const { status, stderr } = await txset(folder, `serve --port 0 ${options}`);

    expect(status).toBe(2);
    expect(stderr).toContain(cause);
  });
});
