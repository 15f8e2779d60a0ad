/** A folder may import from its own row and the rows above it. docs/architecture.md says what each is for. */
const layers = [
  'market',
  'edi',
  'machines',
  'rules',
  'book',
  'stores',
  'deprecated|simulator|survey|testing',
  'files',
  'server',
  'cli',
];

const inFolders = (...folders) => `^src/(${folders.join('|')})/`;
const forbid = (name, comment, from, to) => ({ name, comment, severity: 'error', from: { path: from }, to });

export default {
  forbidden: [
    ...layers.slice(0, -1).map((layer, row) =>
      forbid('layers', 'Imports point up the list.', inFolders(layer), {
        path: inFolders(...layers.slice(row + 1)),
      }),
    ),
    forbid('file-circle', 'Files do not import each other, even for a type.', '^src/', { circular: true }),
    { ...forbid('folder-circle', 'Nor do folders.', '^src/', { circular: true }), scope: 'folder' },
    forbid('portable', 'The main entry point runs in a browser.', '^src/(edi/)?index\\.ts$', {
      reachable: true,
      path: [
        '^(?!src/|node_modules/)',
        '^node_modules/(pg|better-sqlite3)/',
        inFolders('simulator|survey|testing'),
      ],
    }),
    forbid('x12', 'It knows X12 and nothing of Texas.', '^src/edi/x12/', { path: '^src/(?!edi/x12/)' }),
    forbid('stores', 'A store knows no market rule.', '^src/stores/[^/]+/', {
      path: inFolders('market|edi|machines|rules'),
    }),
    forbid('simulator', 'It keeps its own truth.', inFolders('simulator'), { path: inFolders('machines') }),
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'default'] },
  },
};
