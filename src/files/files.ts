import { createReadStream } from 'node:fs';
import {
  chmod,
  mkdir,
  open,
  readdir,
  readFile,
  realpath,
  rename,
  rm,
  stat,
  type FileHandle,
} from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { decodeText } from '../edi/x12/byte-decoder.js';
import { CannotRun, explainFileError, withFile } from './errors.js';

/** A file to read, or standard input. */
export interface InputFile {
  name: string;
  /** Null for a pipe. */
  size: number | null;
  open(): AsyncIterable<Uint8Array>;
}

async function* chunksOf(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* (
      path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 262_144 })
    ) as AsyncIterable<Uint8Array>;
  } catch (error) {
    throw explainFileError(error, path);
  }
}

export function inputFile(path: string, size: number | null = null): InputFile {
  return { name: path === '-' ? 'standard input' : path, size, open: () => chunksOf(path) };
}

/**
 * The file at a path, or those under it, in order of name.
 * @param onFault - Hears of what cannot be opened, and gives what to put in its place. Else that is an error.
 */
export async function filesAt<StandIn = never>(
  path: string,
  onFault?: () => StandIn,
  seenFolders = new Set<string>(),
): Promise<(InputFile | StandIn)[]> {
  if (path === '-') return [inputFile(path)];
  let names: string[];
  try {
    const found = await stat(path);
    if (!found.isDirectory()) return [inputFile(path, found.isFile() ? found.size : null)];
    // A link can lead back to a folder above it.
    if (seenFolders.size === seenFolders.add(await realpath(path)).size) return [];
    names = await readdir(path);
  } catch (error) {
    if (onFault) return [onFault()];
    throw explainFileError(error, path);
  }
  const files: (InputFile | StandIn)[][] = [];
  for (const name of names.sort()) {
    // A hidden file is the system's, or one that is still being written.
    if (!name.startsWith('.')) files.push(await filesAt(join(path, name), onFault, seenFolders));
  }
  return files.flat();
}

/** The files named, and those in the folders named, in order of name. All are found before any is read. */
export async function findInputs(paths: readonly string[]): Promise<InputFile[]> {
  const files: InputFile[][] = [];
  for (const path of paths) files.push(await filesAt(path));
  return files.flat();
}

/** A file's text, in whatever encoding it was saved. */
export async function readSmallFile(path: string, mostBytes: number): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunksOf(path)) {
    if ((size += chunk.length) > mostBytes) {
      throw new CannotRun(
        `${path} is over the limit of ${mostBytes} bytes. Check that it is the right file.`,
      );
    }
    chunks.push(chunk);
  }
  return decodeText(Buffer.concat(chunks));
}

const ownerOnly = 0o600;

export const makeFolder = (path: string, fileMode = ownerOnly): Promise<unknown> =>
  withFile(path, async () => {
    // Whoever may read the files must be able to enter the folder, and to take them from it if they may write.
    const mode = 0o700 | fileMode | ((fileMode & 0o044) >> 2);
    if (await mkdir(path, { recursive: true, mode })) await chmod(path, mode);
  });

async function withHandle(
  path: string,
  flags: string,
  work?: (handle: FileHandle) => Promise<unknown>,
): Promise<void> {
  const handle = await open(path, flags, ownerOnly);
  try {
    await work?.(handle);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** As on Windows, on some shares, and in a folder that may be written and not read. */
const cannotSync = ['EACCES', 'EPERM', 'EISDIR', 'EINVAL', 'ENOTSUP'];

/** A file's text, or work that gives it a piece at a time. */
type Content = string | ((write: (text: string) => Promise<void>) => Promise<unknown>);

/** Writes a file for its owner only unless a mode is given. A reader sees all of it or none, and it is on disk when this returns. */
export function writeDurably(
  path: string,
  content: Content,
  mode = ownerOnly,
  signal?: AbortSignal,
): Promise<void> {
  const partial = join(dirname(path), `.${basename(path)}.${crypto.randomUUID()}.part`);
  return withFile(path, async () => {
    try {
      await withHandle(partial, 'w', (handle) =>
        typeof content === 'string' ? handle.writeFile(content) : content((text) => handle.writeFile(text)),
      );
      if (mode !== ownerOnly) await chmod(partial, mode);
      signal?.throwIfAborted();
      await rename(partial, path);
    } finally {
      await rm(partial, { force: true });
    }
    // The file is there for the taking, so a folder that cannot be synced is no reason to write it again.
    await withHandle(dirname(path), 'r').catch((error: NodeJS.ErrnoException) => {
      if (!cannotSync.includes(error.code ?? '')) throw error;
    });
  });
}

/** The same bytes are a run that was cut short. Others are some other book's file, which may not have left yet. */
export async function writeOnce(
  path: string,
  edi: string,
  mode: number | undefined,
  signal?: AbortSignal,
): Promise<void> {
  const there = await stat(path).catch(() => null);
  if (there && (await withFile(path, () => readFile(path, 'utf8'))) !== edi) {
    throw new CannotRun(
      `${path} is there already with other content, so another store has used this control number. Move it away, or give each store its own folder.`,
    );
  }
  await writeDurably(path, edi, mode, signal);
}
