// Joins the command's several hundred modules into a few files, since loading them was most of a short run.
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

/** Those that every run loads. The rest stay where npm put them. */
const joined = ['commander', 'nanoid', 'xstate', 'zod'];
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const englishOnly = {
  name: 'english-only',
  setup: (plugin) =>
    plugin.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: 'export { default as en } from "./en.js";',
    })),
};

const folder = 'dist/cli';
rmSync(folder, { recursive: true, force: true });
await build({
  entryPoints: ['src/cli/main.ts'],
  outdir: folder,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // Names stay, so that a stack trace in a bug report can be read.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  external: Object.keys(dependencies).filter((name) => !joined.includes(name)),
  // This build of nanoid takes the global `crypto`, which loads only when it is used.
  alias: { nanoid: './node_modules/nanoid/index.browser.js' },
  plugins: [englishOnly],
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  logLevel: 'warning',
});
chmodSync(`${folder}/main.js`, 0o755);

const licenceOf = (name) => {
  const file = readdirSync(`node_modules/${name}`).find((one) => /^licen[sc]e/i.test(one));
  return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`;
};
writeFileSync(`${folder}/LICENSES.txt`, joined.map(licenceOf).join('\n\n'));
