import { isAboutPower } from '../rules/exceptions/kinds.js';
import { modelPaths } from './paths.js';
import type {
  Adapter,
  AdapterFactory,
  Expectation,
  KitReport,
  ModelPath,
  ModelStep,
  PathFailure,
  PathOptions,
} from './types.js';

async function differences(
  adapter: Adapter,
  { orders, premises, registrations = [] }: Expectation,
): Promise<string[]> {
  const found: string[] = [];
  const compare = (what: string, expected: unknown, actual: unknown): void => {
    if (actual !== expected) {
      found.push(
        `${what} should be ${JSON.stringify(expected)}, but the back end says ${JSON.stringify(actual)}.`,
      );
    }
  };
  for (const { reference, status, overdue } of orders) {
    compare(`The status of ${reference}`, status, await adapter.status(reference));
    if (adapter.overdue) compare(`"overdue" for ${reference}`, overdue, await adapter.overdue(reference));
  }
  for (const { reference, esiId, status } of registrations) {
    if (!adapter.registrationStatus) {
      throw new Error('A registration needs an adapter with a "registrationStatus" method.');
    }
    compare(
      `The status of registration ${reference}`,
      status,
      await adapter.registrationStatus(reference, esiId),
    );
  }
  for (const premise of premises) {
    for (const question of ['disconnected', 'stranded', 'power', 'powerOwed'] as const) {
      if (premise[question] !== undefined && adapter[question]) {
        compare(
          `"${question}" for premise ${premise.esiId}`,
          premise[question],
          await adapter[question](premise.esiId),
        );
      }
    }
    if (premise.exceptions && adapter.exceptions) {
      const shown = [...new Set(await adapter.exceptions(premise.esiId))].filter(isAboutPower).sort();
      compare(
        `The exceptions about power at ${premise.esiId}`,
        premise.exceptions.join(', '),
        shown.join(', '),
      );
    }
  }
  return found;
}

function tell(name: string, steps: readonly ModelStep[], faults: readonly string[]): string {
  const told = steps.map(
    ({ at, story }, index) => `  ${index + 1}. ${at.slice(0, 16).replace('T', ' ')}  ${story}`,
  );
  const texts = steps.flatMap(({ edi }, index) =>
    edi ? ['', `EDI of step ${index + 1}:`, edi.replace(/~(?=.)/g, '~\n')] : [],
  );
  return [`Path ${name} fails at step ${steps.length}:`, '', ...told, '', ...faults, ...texts].join('\n');
}

async function walk({ name, steps }: ModelPath, createAdapter: AdapterFactory): Promise<PathFailure | null> {
  const adapter = await createAdapter();
  try {
    for (const [index, { at, edi, fact, expected }] of steps.entries()) {
      let faults: string[];
      try {
        await adapter.setTime(new Date(at));
        if (edi !== null) await adapter.deliver(edi);
        if (fact && !adapter.record) throw new Error('A history needs an adapter with a "record" method.');
        if (fact) await adapter.record?.(fact);
        faults = expected ? await differences(adapter, expected) : [];
      } catch (error) {
        faults = [
          `The back end threw: ${error instanceof Error ? (error.stack ?? error.message) : String(error)}`,
        ];
      }
      if (faults.length > 0) {
        return { path: name, steps: index + 1, story: tell(name, steps.slice(0, index + 1), faults) };
      }
    }
    return null;
  } finally {
    await adapter.close?.();
  }
}

/**
 * Takes one path, for a suite with a test for each.
 * @throws Error with the story up to the step at which the back end differs.
 */
export async function assertPath(path: ModelPath, createAdapter: AdapterFactory): Promise<void> {
  const failure = await walk(path, createAdapter);
  if (failure) throw new Error(failure.story);
}

/** Takes every path, one at a time, and reports the failures and the transition coverage. */
export async function checkBackEnd(createAdapter: AdapterFactory, options?: PathOptions): Promise<KitReport> {
  const paths = modelPaths(options);
  const all = new Set(modelPaths({ ...options, without: [] }).flatMap(({ transitions }) => transitions));
  const missed = new Set(all);
  const failures: PathFailure[] = [];
  for (const path of paths) {
    const failure = await walk(path, createAdapter);
    if (failure) failures.push(failure);
    else for (const transition of path.transitions) missed.delete(transition);
  }
  const coverage = { covered: all.size - missed.size, total: all.size, missed: [...missed] };
  const summary = `${paths.length - failures.length} of ${paths.length} paths pass, covering ${coverage.covered} of ${coverage.total} transitions.`;
  return { paths: paths.length, failures: failures.sort((a, b) => a.steps - b.steps), coverage, summary };
}

/**
 * Takes every path, as one test under any test runner.
 * @throws Error with the story of the shortest path that fails.
 */
export async function assertBackEnd(
  createAdapter: AdapterFactory,
  options?: PathOptions,
): Promise<KitReport> {
  const report = await checkBackEnd(createAdapter, options);
  if (report.failures[0]) throw new Error(`${report.summary}\n\n${report.failures[0].story}`);
  return report;
}
