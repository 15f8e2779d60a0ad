import { readFileSync } from 'node:fs';
import type { MachineName } from '../machines/catalog.js';

// This module lies two folders deep in the source, in the library and in the command's bundle.
const readOwn = (path: string): string => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

export const packageVersion = (): string =>
  (JSON.parse(readOwn('package.json')) as { version: string }).version;

/** A machine as SVG, which the build has drawn: as a file, or for a page in plain words or the code's names. */
export const drawingOf = (name: MachineName, style: 'file' | 'plain' | 'code'): string =>
  readOwn(`dist/drawings/${name}.${style}.svg`);
