import { createRequire } from 'node:module';
import { expect } from 'vitest';

const require = createRequire(import.meta.url);

/** As much of Vitest as the quick tests use. It adds each test to a list. */
function collector(tests) {
  const withEach = (add) =>
    Object.assign(add, {
      each: (rows) => (name, body) =>
        rows.forEach((row, index) =>
          add(`${name} #${index}`, () => (rows.every(Array.isArray) ? body(...row) : body(row))),
        ),
    });
  let group = '';
  const describe = withEach((name, body) => {
    const outer = group;
    group = `${outer}${name} `;
    body();
    group = outer;
  });
  return { expect, describe, it: withEach((name, run) => tests.push({ name: group + name, run })) };
}

/** One copy of the source, with the tests that run on it. A file's tests are loaded when they are first needed. */
export class Suite {
  #loaded = new Map();
  #found = [];
  #files;

  /** @param bundled - What `bundle.js` writes. */
  constructor(bundled) {
    const vitest = collector(this.#found);
    this.#files = bundled((name) => (name === 'vitest' ? vitest : require(name)));
  }

  get tests() {
    return Object.keys(this.#files).flatMap((file) =>
      this.#testsIn(file).map(({ name }, index) => ({ file, index, name: `${file} ${name}` })),
    );
  }

  /** Why a test fails, or null if it passes. */
  async failureOf({ file, index }) {
    try {
      await this.#testsIn(file)[index].run();
      return null;
    } catch (error) {
      return String(error).slice(0, 200);
    }
  }

  #testsIn(file) {
    if (!this.#loaded.has(file)) {
      this.#found.length = 0;
      this.#files[file]();
      this.#loaded.set(file, [...this.#found]);
    }
    return this.#loaded.get(file);
  }
}
