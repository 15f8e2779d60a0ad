import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

export const near = (path) => fileURLToPath(new URL(path, import.meta.url));
export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export async function secondsFor(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Runs Node, and gives the JSON that it printed. */
export async function node(...args) {
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  let printed = '';
  child.stdout.on('data', (text) => (printed += text));
  const [status] = await once(child, 'close');
  if (status !== 0) throw new Error(`node ${args.join(' ')} ended with ${status}`);
  return JSON.parse(printed);
}

/** Every command runs in a heap of 256 MB. */
export const txset = (...args) =>
  node('--max-old-space-size=256', near('../dist/cli/main.js'), ...args, '--json', '--now', '2026-04-01');

/** The median of each measure. They take turns, so that a busy moment does not fall on one alone. */
export async function inTurns(rounds, measures) {
  const results = Object.keys(measures).map((name) => [name, []]);
  for (let round = 0; round < rounds; round++) {
    for (const [name, values] of results) values.push(await measures[name]());
  }
  return Object.fromEntries(results.map(([name, values]) => [name, median(values)]));
}

export function check(what, actual, expected) {
  if (JSON.stringify(actual) !== JSON.stringify(expected)) {
    throw new Error(`${what}: ${JSON.stringify(actual)} is not ${JSON.stringify(expected)}`);
  }
}

export const show = (seconds) =>
  seconds < 1 ? `${(seconds * 1000).toPrecision(3)} ms` : `${seconds.toPrecision(3)} s`;
export const report = (work, figure) => console.log(`${work.padEnd(64)}${figure}`);

/** Prints a ratio beside its target. A miss makes the exit status 1. */
export function reportRatio(work, figure, ratio, { least = 0, most = Infinity }) {
  const isMet = ratio >= least && ratio <= most;
  if (!isMet) process.exitCode = 1;
  report(
    work,
    `${figure.padEnd(28)}${ratio.toFixed(2)}x  (${least ? `at least ${least}` : `at most ${most}`}x: ${isMet ? 'met' : 'MISSED'})`,
  );
}

/** Prints a time, beside its target if it has one. */
export function reportLimit(work, seconds, most = Infinity) {
  if (seconds > most) process.exitCode = 1;
  const target = most < Infinity ? `(at most ${show(most)}: ${seconds > most ? 'MISSED' : 'met'})` : '';
  report(work, show(seconds).padEnd(28) + target);
}
