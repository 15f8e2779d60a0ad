import * as z from 'zod';
// By way of `z.core`, a bundler would keep all of it.
import { toDotPath } from 'zod/v4/core';
import { wellFormed } from '../../edi/x12/well-formed.js';

/** A message that is given as text would be that of every later check, too. */
export const rawTextSchema = z
  .string({ error: ({ code }) => (code === 'invalid_type' ? 'must be text' : undefined) })
  .trim();

export const textSchema = rawTextSchema.overwrite(wellFormed);

export function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (const [row, letter] of [...a].entries()) {
    const current = [row + 1];
    for (const [column, other] of [...b].entries()) {
      const substitute = (previous[column] ?? 0) + Number(letter !== other);
      current.push(Math.min(substitute, (previous[column + 1] ?? 0) + 1, (current[column] ?? 0) + 1));
    }
    previous = current;
  }
  return previous.at(-1) ?? 0;
}

export const nearMiss = (word: string, choices: readonly string[]): string | undefined =>
  [1, 2].flatMap(
    (most) =>
      choices.find((choice) => editDistance(word.slice(0, 60).toLowerCase(), choice.toLowerCase()) <= most) ??
      [],
  )[0];

/** "Did you mean ...?" for a near miss, else the whole choice. */
export function suggest(word: string, choices: readonly string[]): string {
  const near = nearMiss(word, choices);
  return near ? `Did you mean "${near}"?` : `Use one of: ${choices.join(', ')}.`;
}

/** The keys that the object at a path may have. */
function keysAt(schema: unknown, path: readonly PropertyKey[]): string[] {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault) return keysAt(schema.unwrap(), path);
  if (schema instanceof z.ZodPipe) return keysAt(schema.out, path);
  if (schema instanceof z.ZodArray) return keysAt(schema.element, path.slice(1));
  if (schema instanceof z.ZodRecord) {
    if (path.length > 0) return keysAt(schema.valueType, path.slice(1));
    return schema.keyType instanceof z.ZodEnum ? schema.keyType.options.map(String) : [];
  }
  if (!(schema instanceof z.ZodObject)) return [];
  const shape: Record<string, unknown> = schema.shape;
  return path.length === 0 ? Object.keys(shape) : keysAt(shape[String(path[0])], path.slice(1));
}

/** However much is wrong, the answer stays short and quick. */
export const mostListed = { keys: 10, issues: 50, keyCharacters: 60 };

/** Zod's issues in plain words, one for each bad key, up to a limit. */
export function describeIssues(error: z.ZodError, schema: z.ZodType): { path: string; message: string }[] {
  const more = (count: number, what: string, path = ''): { path: string; message: string }[] =>
    count > 0 ? [{ path, message: `${count} more ${what} are not listed.` }] : [];
  const listed = error.issues.slice(0, mostListed.issues).flatMap((issue) => {
    const at = (...keys: string[]): string => toDotPath([...issue.path, ...keys]);
    if (issue.code === 'unrecognized_keys') {
      const known = keysAt(schema, issue.path);
      const unknown = issue.keys.slice(0, mostListed.keys).map((key) => ({
        path: at(wellFormed(key.slice(0, mostListed.keyCharacters))),
        message: `there is no such key. ${known.length ? suggest(key, known) : 'Remove it.'}`,
      }));
      return [...unknown, ...more(issue.keys.length - unknown.length, 'unknown keys', at())];
    }
    const cause = issue.code === 'invalid_key' ? (issue.issues[0]?.message ?? issue.message) : issue.message;
    const plain = cause
      .replace(/^Invalid (input|option): /, '')
      .replace(/^Too small: expected string to have >=1 .*/, 'must not be empty')
      .replace(
        /^Too (small|big): expected \w+ to (be|have) ([<>])=/,
        (_, __, verb: string, sign: string) => `must ${verb} at ${sign === '<' ? 'most' : 'least'} `,
      )
      .replace(/^expected .*, received undefined$/, 'is required');
    return [{ path: at(), message: /[.?]$/.test(plain) ? plain : `${plain}.` }];
  });
  return [...listed, ...more(error.issues.length - mostListed.issues, 'problems')];
}
