import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { testBook } from '../support/book.js';

const fixture = (path) => readFileSync(new URL(`../fixtures/${path}`, import.meta.url));

/**
 * @param name - Of the store, and of its files.
 * @param open - Gives a store that holds a fixture, or an empty one, and a function that gives its schema.
 */
export function schemaSuite(name, open) {
  const file = name === 'sqlite' ? 'sqlite.db' : 'postgres.sql';
  async function schemaOf(bytes, format) {
    const { store, schema } = await open(bytes, format);
    await testBook({ store }).rebuild();
    return schema();
  }

  // After a change that you mean, run these tests with --update.
  it('has the schema that is checked in, so that no change to it passes unseen', async () => {
    await expect(await schemaOf()).toMatchFileSnapshot(`../../src/stores/${name}/schema.sql`);
  });

  it.each([
    [1, fixture(`format-1/${file}`)],
    [2, gunzipSync(fixture(`format-2/${file}.gz`))],
  ])('has the schema of a new book, views included, when it was of format %i', async (format, bytes) => {
    expect(await schemaOf(bytes, format)).toBe(await schemaOf());
  });
}
