import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import openapiTS, { astToString } from 'openapi-typescript';
import { expect, it } from 'vitest';
import { complete, dnp, toEdi } from '../../../src/testing/index.js';
import { esiId } from '../../support/book.js';
import { folderWith, run } from '../../support/command.js';
import { serverOn, tokenOf } from '../support.js';

it('lets a generated client pay, reconnect, confirm and page the feed, under strict and with no cast', async () => {
  const { book, url } = await serverOn();
  const source = readFileSync('test/server/client/back-end.ts', 'utf8');
  expect(source).not.toMatch(/\bas\b|\bany\b|@ts-|\w!|Number\(|String\(/);
  const cwd = folderWith({ 'package.json': '{ "type": "module" }', 'back-end.ts': source });
  symlinkSync(resolve('node_modules'), join(cwd, 'node_modules'));
  const description = await (await fetch(`${url}/api/v1/openapi.json`)).json();
  writeFileSync(join(cwd, 'api.ts'), astToString(await openapiTS(description)));

  const node = (...args) => run(process.execPath, args, { cwd });
  const options = '--strict --skipLibCheck --target es2023 --module nodenext --types node back-end.ts';
  expect(await node('node_modules/typescript/bin/tsc', ...options.split(' '))).toMatchObject({
    status: 0,
    stdout: '',
  });
  const { stdout, stderr } = await node(
    'back-end.js',
    url,
    tokenOf('send'),
    esiId,
    toEdi([dnp('D1'), complete('D1')]),
  );

  expect(stderr).toBe('');
  const cursors = (await book.changes()).map(({ cursor }) => cursor);
  expect(cursors.length).toBeGreaterThan(2);
  expect(JSON.parse(stdout)).toEqual({
    applied: 2,
    payment: 'recorded',
    reconnects: ['queued', 'duplicate'],
    confirmed: [true],
    cursors,
    raised: expect.arrayContaining(['reconnectDue']),
    later: [],
    refusal: 'notFound',
  });
});
