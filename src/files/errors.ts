import { existsSync } from 'node:fs';
import { dirname } from 'node:path';

/** The command cannot run as it was given, and ends with status 2. The message says what to do. */
export class CannotRun extends Error {}

const fileFaults: Readonly<Record<string, string>> = {
  ENOENT: 'does not exist. Check the name.',
  ENOTDIR: 'has a file where a folder should be. Check the name.',
  EEXIST: 'is a file, where a folder is needed. Check the name.',
  EISDIR: 'is a folder. Name a file.',
  EACCES: 'is not open to this user. Check its permissions.',
  EPERM: 'is not open to this user. Check its permissions.',
  EROFS: 'is on a read-only disk. Choose another place.',
  ENOSPC: 'cannot be written: the disk is full. Free some space and run it again.',
  EDQUOT: 'cannot be written: the quota is used up. Free some space and run it again.',
  EFBIG: 'cannot be written: it would be too large for this disk.',
};

/** The system's error about a file, in plain words. Any other error is thrown on. */
export function explainFileError(error: unknown, path: string): CannotRun {
  const { code, syscall } = Object(error) as NodeJS.ErrnoException;
  if (code === undefined || syscall === undefined) throw error;
  const isFolderMissing = code === 'ENOENT' && !existsSync(dirname(path));
  return new CannotRun(
    `${path} ${(isFolderMissing ? 'does not exist, and nor does its folder. Check the name.' : fileFaults[code]) ?? `cannot be used (${code}). Check it.`}`,
    {
      cause: error,
    },
  );
}

/** Runs work on a file, and names the file if the system refuses. */
export async function withFile<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw explainFileError(error, path);
  }
}
