import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const bin = resolve('dist/cli/main.js');

/** A folder with these files, which lasts as long as the test. */
export function folderWith(files = {}, atTheEnd = onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), 'txset-'));
  atTheEnd(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** Runs a program to its end. The promise has the `child`, for a test that must interrupt it. */
export function run(program, args, { input = '', env, cwd } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, TXSET_DB: '', ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  child.stdin.on('error', () => {}).end(input);
  const ended = new Promise((done, fail) => {
    child.on('error', fail).on('close', (status, signal) => done({ status, signal, ...output }));
  });
  return Object.assign(ended, { child });
}

/** Runs `txset` in a folder. Arguments are a list, or one text that is split at its spaces. */
export const txset = (cwd, args, options) =>
  run(process.env.TXSET_NODE || process.execPath, [bin, ...(Array.isArray(args) ? args : args.split(' '))], {
    cwd,
    ...options,
  });

/** The same with `--json`, giving the document. */
export async function txsetJson(cwd, args, options) {
  const { stdout, stderr } = await txset(
    cwd,
    [...(Array.isArray(args) ? args : args.split(' ')), '--json'],
    options,
  );
  if (stdout === '') throw new Error(stderr);
  return JSON.parse(stdout);
}
