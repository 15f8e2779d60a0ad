import { builtinModules } from 'node:module';
import { fileURLToPath } from 'node:url';
import js from '@eslint/js';
import tseslint from 'typescript-eslint';
import { noFolderCycles } from './scripts/no-folder-cycles.js';

/** A folder may import from its own row and the rows above it. */
const layers = [
  ['market'],
  ['edi'],
  ['machines'],
  ['rules'],
  ['book'],
  ['stores'],
  ['deprecated', 'simulator', 'survey', 'testing'],
  ['files'],
  ['server'],
  ['cli'],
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
  'setInterval',
  'clearInterval',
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
    plugins: {
      local: {
        rules: { 'no-folder-cycles': noFolderCycles(fileURLToPath(new URL('src', import.meta.url))) },
      },
    },
    rules: {
      'local/no-folder-cycles': 'error',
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
  {
    files: ['src/{market,machines,rules}/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: ':function[async=true], Identifier[name="Promise"]',
          message: 'A rule waits on nothing.',
        },
      ],
    },
  },
  {
    files: ['src/{book,stores}/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'Literal[value=/^(650|810|814|867)_|^(997|999|TA1)$/]',
          message: 'The book names no transaction type. Ask the family.',
        },
      ],
    },
  },
  restrict(['src/stores/*.ts'], [portable, ...direction(5)]),
  restrict(
    ['src/index.ts', 'src/deprecated/**'],
    [
      portable,
      ...direction(6),
      forbid(inFolders(['simulator', 'survey', 'testing']), 'Each has an entry point of its own.'),
    ],
  ),
  restrict(['src/edi/x12/**'], [portable, forbid('^\\.\\./', 'x12/ knows X12 and nothing of Texas.')]),
  restrict(
    ['src/stores/*/**'],
    [
      ...direction(5),
      forbid(inFolders(['market', 'edi', 'machines', 'rules']), 'A store knows no market rule.'),
    ],
  ),
  restrict(
    ['src/simulator/**'],
    [...direction(6), forbid(inFolders(['machines']), 'The simulator keeps its own truth.')],
  ),
);
