import { realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { CannotRun } from '../../files/errors.js';
import { makeFolder } from '../../files/files.js';
import { withLimit } from '../../stores/limit.js';

/** Where the loop trades files with a gateway. */
export interface Folders {
  inbox?: string;
  outbox?: string;
  acknowledge?: boolean;
  /** Of the outbox's files. */
  mode?: number;
  uploadWait?: number;
}

const longestWaitMs = 20_000;

/** A share that has gone silent never answers. The work hears through its signal that it was given up. */
export function inTime<T>(folder: string, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const late = new AbortController();
  return withLimit(longestWaitMs, work(late.signal), () => {
    late.abort();
    throw new CannotRun(
      `${folder} did not answer for ${longestWaitMs / 1000} seconds. Check its disk or share.`,
    );
  });
}

/** Where a path is, and where it leads if it is a link. Its file need not exist yet. */
async function placesOf(path: string): Promise<string[]> {
  const itself = realpath(dirname(path)).then((folder) => join(folder, basename(path)));
  return (await Promise.all([itself, realpath(path)].map((one) => one.catch(() => [])))).flat();
}

async function isInside(path: string, folder: string): Promise<boolean> {
  const real = await realpath(folder);
  return (await placesOf(path)).some((place) => {
    const way = relative(real, place);
    return way.split(sep)[0] !== '..' && !isAbsolute(way);
  });
}

/** @param ownFiles - The paths of the book and the like, by what to call each. */
export async function prepareFolders(
  { inbox, outbox, mode }: Folders,
  ownFiles: Readonly<Record<string, string | undefined>>,
): Promise<void> {
  if (inbox !== undefined) await makeFolder(inbox);
  if (outbox !== undefined) await makeFolder(outbox, mode);
  if (inbox !== undefined && outbox !== undefined && (await isInside(outbox, inbox))) {
    throw new CannotRun(
      '--outbox is inside --inbox, so what is written would be archived before it left. Give each a folder of its own.',
    );
  }
  for (const [flag, folder, fate] of [
    ['--inbox', inbox, 'the loop would move it away'],
    ['--outbox', outbox, 'your gateway would send it'],
  ] as const) {
    for (const [name, path] of Object.entries(ownFiles)) {
      if (folder === undefined || path === undefined || !(await isInside(path, folder))) continue;
      throw new CannotRun(
        `${path}, which is ${name}, is inside ${flag}, so ${fate}. Keep it in another folder.`,
      );
    }
  }
}
