import type { KitReport } from '../../testing/types.js';
import type { Walk } from '../../testing/walk.js';
import { printable } from '../terminal.js';

const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** XML has no way to write most control characters, so they are spelt out. */
const escape = (text: string): string =>
  text
    .split('\n')
    .map(printable)
    .join('\n')
    .replace(/[&<>"]/g, (one) => entities[one] ?? one)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '?');

const testCase = (group: string, name: string, inside = ''): string =>
  `    <testcase classname="txset.${group}" name="${escape(name)}"${inside ? `>${inside}</testcase>` : '/>'}`;

/** @param loss - What cut the run short, if anything did. */
export function junitOf(
  walks: readonly Walk[],
  { failures, knownFailures }: KitReport,
  loss: string | null,
): string {
  const stories = new Map(failures.map(({ path, story }) => [path, story]));
  const cases = walks.map(({ path: { name }, faults }) => {
    const story = stories.get(name);
    const message = escape(faults[0]?.symptom ?? '');
    const known = faults.length > 0 ? `<skipped message="Known to fail: ${message}"/>` : '';
    return testCase(
      name.split('-')[0] ?? name,
      name,
      story ? `<failure message="${message}">${escape(story)}</failure>` : known,
    );
  });
  if (loss !== null) {
    cases.push(testCase('run', 'the back end answers every call', `<error message="${escape(loss)}"/>`));
  }
  const counts = `tests="${cases.length}" failures="${failures.length}" errors="${Number(loss !== null)}" skipped="${knownFailures.length}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${counts}>`,
    `  <testsuite name="txset verify" ${counts}>`,
    ...cases,
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}
