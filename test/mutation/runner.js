// Runs tests for Stryker. Its Vitest runner loads everything again for each mutant, which would take hours here.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Suite } from './suite.js';

/** What the instrumented source reads and writes. */
const stryker = (globalThis.__stryker__ ??= {});
const [passed, failed] = [0, 1];

class Runner {
  /** For each source file, when each test last caught one of its mutants. */
  #catches = new Map();
  #times = new Map();

  capabilities = () => ({ reloadEnvironment: true });

  async init() {
    // An actor that fails throws from a timer. Its test fails too, and that is enough.
    process.on('uncaughtException', () => {});
    ({ default: this.bundled } = await import(pathToFileURL(resolve('test/mutation/bundled.js'))));
    this.suite = new Suite(this.bundled);
    this.tests = this.suite.tests;
  }

  /**
   * The source remembers answers, such as the machines' steps. So every test runs twice, and what only
   * the first round reaches counts as static: its mutants get a fresh copy of the source, and every test.
   */
  async dryRun() {
    for (const test of this.tests) await this.#run(test);
    const tests = [];
    for (const test of this.tests) {
      stryker.currentTestId = test.name;
      const failureMessage = await this.#run(test);
      const [status, timeSpentMs] = [failureMessage ? failed : passed, this.#times.get(test)];
      tests.push({ id: test.name, name: test.name, status, failureMessage, timeSpentMs });
    }
    stryker.currentTestId = undefined;
    const { perTest, static: once } = stryker.mutantCoverage;
    for (const counts of Object.values(perTest)) for (const id of Object.keys(counts)) delete once[id];
    return { status: 'complete', tests, mutantCoverage: stryker.mutantCoverage };
  }

  async mutantRun(options) {
    // Only one of Stryker's workers has had the dry run.
    if (this.#times.size === 0) await this.#reset();
    const result = await this.#runAgainst(options);
    if (!(await this.#isSpoilt(options, result))) return result;
    await this.#reset();
    const again = await this.#runAgainst(options);
    if (await this.#isSpoilt(options, again)) await this.#reset();
    return again;
  }

  /** Whether the test that failed fails with no mutant too. Then some mutant has left a wrong answer in memory. */
  async #isSpoilt({ mutantActivation }, { killedBy: [killer] = [] }) {
    if (!killer || mutantActivation === 'static') return false;
    return (await this.suite.failureOf(this.tests.find(({ name }) => name === killer))) !== null;
  }

  async #runAgainst({ activeMutant, testFilter, mutantActivation, hitLimit }) {
    const isStatic = mutantActivation === 'static';
    const catches = this.#catches.get(activeMutant.fileName) ?? new Map();
    this.#catches.set(activeMutant.fileName, catches);
    const covering = testFilter && new Set(testFilter);
    const tests = this.tests
      .filter(({ name }) => covering?.has(name) ?? true)
      .sort(
        (a, b) => (catches.get(b) ?? 0) - (catches.get(a) ?? 0) || this.#times.get(a) - this.#times.get(b),
      );

    Object.assign(stryker, {
      activeMutant: activeMutant.id,
      hitCount: 0,
      hitLimit: isStatic ? undefined : hitLimit,
    });
    try {
      const suite = isStatic ? new Suite(this.bundled) : this.suite;
      for (const [before, test] of tests.entries()) {
        const failureMessage = await suite.failureOf(test);
        if (!failureMessage) continue;
        catches.set(test, performance.now());
        return { status: 'killed', killedBy: [test.name], failureMessage, nrOfTests: before + 1 };
      }
      return { status: 'survived', nrOfTests: tests.length };
    } finally {
      stryker.activeMutant = undefined;
    }
  }

  /** Takes a fresh copy of the source, and fills its memory with right answers. */
  async #reset() {
    this.suite = new Suite(this.bundled);
    for (const test of this.tests) await this.#run(test);
  }

  async #run(test) {
    const start = performance.now();
    const failure = await this.suite.failureOf(test);
    this.#times.set(test, performance.now() - start);
    return failure;
  }
}

export const strykerPlugins = [{ kind: 'TestRunner', name: 'quick', factory: () => new Runner() }];
