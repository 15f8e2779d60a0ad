// Joins the source and some folders' quick tests into one function, which gives a fresh copy of both at each call.
import { readdirSync } from 'node:fs';
import { build } from 'esbuild';
import { longTests } from '../../vitest.config.js';

const files = process.argv
  .slice(2)
  .flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`))
  .filter((path) => path.endsWith('.test.js') && !longTests.includes(path));

await build({
  stdin: {
    contents: `module.exports = { ${files.map((path) => `'${path}': () => require('./${path}')`).join()} };`,
    resolveDir: '.',
  },
  outfile: 'test/mutation/bundled.js',
  bundle: true,
  format: 'cjs',
  platform: 'node',
  packages: 'external',
  ignoreAnnotations: true,
  banner: { js: 'export default function (require, module = {}) {' },
  footer: { js: 'return module.exports; }' },
});
