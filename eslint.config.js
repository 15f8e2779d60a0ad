import js from '@eslint/js';
import tseslint from 'typescript-eslint';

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
  'AbortController',
  'btoa',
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
);
