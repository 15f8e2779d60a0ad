import { createHash, createHmac, randomBytes } from 'node:crypto';
import { TxsetError } from '../../book/errors.js';
import { keepingOf } from '../../book/keeping.js';
import { hour, type Instant } from '../../market/dates.js';
import type { Service } from '../service.js';
import { isSameSecret, type Token } from './tokens.js';

/** A shift. */
const sessionMs = 12 * hour;
const mostSessions = 2000;
const keptName = 'sessions';

/** By the hash of each session's id. Without that id, neither part shows anything of the token. */
type Open = Record<string, { proof: string; until: Instant }>;

const hashOf = (id: string): string => createHash('sha256').update(id).digest('base64url');
const proofOf = (id: string, { token }: Token): string =>
  createHmac('sha256', id).update(token).digest('base64url');

/** Who is signed in. The book keeps that, so that it holds across restarts and servers. */
export class Sessions {
  /** Those begun while there was no book to write to. */
  private readonly own: Open = {};

  constructor(private readonly service: Pick<Service, 'book' | 'now' | 'tokens'>) {}

  /** Gives the new session's id. */
  async begin(token: Token): Promise<string> {
    const [id, now] = [randomBytes(32).toString('base64url'), +this.service.now()];
    const session = { proof: proofOf(id, token), until: now + sessionMs };
    const add = (open: Open): Open =>
      Object.fromEntries(
        [
          ...Object.entries(open).filter(([, { until }]) => until > now),
          [hashOf(id), session] as const,
        ].slice(-mostSessions),
      );
    // The console is wanted most when the store is full or read-only.
    const isKept = await this.change(add).catch((error: unknown) => {
      if (!(error instanceof TxsetError)) throw error;
    });
    if (!isKept) this.own[hashOf(id)] = session;
    return id;
  }

  /** The token that a session was begun with, if both still stand. */
  async holderOf(id: string | undefined): Promise<Token | undefined> {
    if (!id) return undefined;
    const book = this.own[hashOf(id)] ? null : await this.service.book();
    const session = ((book && (await keepingOf(book).read<Open>(keptName))) ?? this.own)[hashOf(id)];
    if (!session || session.until <= +this.service.now()) return undefined;
    return this.service.tokens.find((token) => isSameSecret(session.proof, proofOf(id, token)));
  }

  async end(id: string | undefined): Promise<void> {
    if (!id) return;
    if (this.own[hashOf(id)]) return void delete this.own[hashOf(id)];
    await this.change(({ [hashOf(id)]: ended, ...others }) => ended && others);
  }

  private async change(to: (open: Open) => Open | undefined): Promise<boolean> {
    const book = await this.service.book();
    if (book) await keepingOf(book).change<Open>(keptName, (open) => to(open ?? {}));
    return book !== null;
  }
}
