// Joins the quick tests and the source into one file. Stryker loads them afresh for each bug that it plants.
import { readdirSync } from 'node:fs';
import { build } from 'esbuild';
import { longSearches, quickFolders } from '../quick.config.js';

const files = quickFolders
  .flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`))
  .filter((path) => path.endsWith('.test.js') && !longSearches.includes(path));

const contents = `
import { beforeEach, inject } from 'vitest';
import { MachineState } from './src/machines/machine-state.js';
${files.map((path) => `import './${path}';`).join('\n')}

// Steps are remembered, so only the first test to take one would be seen to cover its guards.
if (inject('mode') === 'dry-run') beforeEach(() => MachineState.known.clear());
`;

await build({
  stdin: { contents, resolveDir: '.' },
  outfile: 'test/mutation/bundled.js',
  bundle: true,
  format: 'esm',
  platform: 'node',
  external: ['vitest', '@viz-js/viz'],
  ignoreAnnotations: true,
});
