import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

/** By the package's name, since the command's copy of this module lies in another folder. */
export const inPackage = (path: string): URL =>
  new URL(path, pathToFileURL(createRequire(import.meta.url).resolve('txset-orders/package.json')));
