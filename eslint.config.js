import { builtinModules } from 'node:module';
import js from '@eslint/js';
import tseslint from 'typescript-eslint';

/** A folder may import from its own row and the rows above it. */
const layers = [
  ['market'],
  ['edi'],
  ['machines'],
  ['billing'],
  ['book'],
  ['stores'],
  ['simulator', 'testing'],
  ['console', 'cli'],
];

const forbid = (regex, message) => ({ regex, message });
const inFolders = (folders) => `^(\\.\\./)+(${folders.join('|')})/`;
const portable = forbid(
  `^(node:.*|pg|better-sqlite3|${builtinModules.join('|')})$`,
  'The main entry point runs in a browser: no Node built-ins and no database drivers.',
);
const restrict = (files, patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});
const direction = (row) => {
  const below = layers.slice(row + 1).flat();
  return below.length ? [forbid(inFolders(below), 'Imports point up the list in docs/architecture.md.')] : [];
};

const globals = [
  'process',
  'console',
  'Buffer',
  'URL',
  'fetch',
  'performance',
  'setTimeout',
  'Blob',
  'TextDecoder',
];

export default tseslint.config(
  { ignores: ['dist', 'coverage', 'temp'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: Object.fromEntries(globals.map((name) => [name, 'readonly'])) } },
  {
    rules: {
      curly: ['error', 'multi-line'],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      // A synchronous store still implements the asynchronous interface.
      '@typescript-eslint/require-await': 'off',
    },
  },
  layers.flatMap((folders, row) =>
    folders.map((folder) =>
      restrict([`src/${folder}/**`], [...direction(row), ...(row <= 4 ? [portable] : [])]),
    ),
  ),
  restrict(['src/index.ts', 'src/stores/*.ts'], [portable, ...direction(5)]),
  restrict(['src/edi/x12/**'], [portable, forbid('^\\.\\./', 'x12/ knows X12 and nothing of Texas.')]),
  restrict(
    ['src/stores/*/**'],
    [
      ...direction(5),
      forbid(inFolders(['market', 'edi', 'machines', 'billing']), 'A store knows no market rule.'),
    ],
  ),
  restrict(
    ['src/simulator/**'],
    [...direction(6), forbid(inFolders(['machines']), 'The simulator keeps its own truth.')],
  ),
);
