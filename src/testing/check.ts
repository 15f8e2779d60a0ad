import { modelPaths } from './paths.js';
import { reportOn } from './report.js';
import type { AdapterFactory, KitOptions, KitReport, ModelPath } from './types.js';
import { storyOf, walk, type Walk } from './walk.js';

/**
 * Takes one path, for a suite with a test for each.
 * @throws Error with the story up to the step at which the back end differs.
 */
export async function assertPath(path: ModelPath, createAdapter: AdapterFactory): Promise<void> {
  const result = await walk(path, createAdapter);
  if (result.faults.length > 0) throw new Error(storyOf(result));
}

/**
 * Takes every path, one at a time, and reports the failures, their causes, and what was and was not checked.
 * @throws TypeError if the adapter has a method whose name is nearly one of ours.
 */
export async function checkBackEnd(
  createAdapter: AdapterFactory,
  options: KitOptions = {},
): Promise<KitReport> {
  const walks: Walk[] = [];
  for (const path of modelPaths(options)) walks.push(await walk(path, createAdapter));
  return reportOn(walks, { all: modelPaths({ ...options, without: [] }), known: options.known ?? [] });
}

/**
 * Takes every path, as one test under any test runner.
 * @throws Error with the shortest story of each likely cause of failure.
 */
export async function assertBackEnd(createAdapter: AdapterFactory, options?: KitOptions): Promise<KitReport> {
  const report = await checkBackEnd(createAdapter, options);
  if (report.causes.length > 0) {
    throw new Error([report.summary, ...report.causes.map(({ story }) => story)].join('\n\n'));
  }
  return report;
}
