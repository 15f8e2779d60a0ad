// The built command is one bundle that runs as it loads, so its definition is bundled again for reading.
import { rmSync } from 'node:fs';
import { buildSync } from 'esbuild';

const outfile = `dist/cli/program-${process.pid}.js`;
buildSync({
  entryPoints: ['src/cli/program.ts'],
  outfile,
  bundle: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
});

export const { createProgram } = await import(`../../${outfile}`).finally(() => rmSync(outfile));
