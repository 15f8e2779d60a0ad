import { BackEndLost, neededMethods, optionalMethods, unsupported } from '../../testing/methods.js';
import type { Adapter } from '../../testing/types.js';
import { excerpt, type BackEndProcess } from './back-end-process.js';

/** What a back end reports has no stack of ours worth showing. */
const reported = (message: string): Error => Object.assign(new Error(message), { stack: message });

function readAnswer(method: string, line: string): unknown {
  let answer: unknown;
  try {
    answer = JSON.parse(line);
  } catch {
    answer = null;
  }
  const { result, error, unsupported: isUnsupported } = Object(answer) as Record<string, unknown>;
  if (isUnsupported === true) return unsupported;
  if (error !== undefined && error !== null) {
    throw reported(`${typeof error === 'string' ? error : JSON.stringify(error)} (at "${method}")`);
  }
  if (result !== undefined) return result;
  throw new BackEndLost(
    `The back end printed ${excerpt(line)}, which is no answer. Print {"result":…}, {"error":"…"} or {"unsupported":true}, and write logs to standard error.`,
  );
}

/** The kit's side of the lines of JSON. */
export class RemoteAdapter {
  /** The call that was made last. */
  lastMethod = '';
  private readonly lacks = new Set<string>();

  constructor(private readonly backEnd: BackEndProcess) {}

  /** Tries a method. An error shows that the back end has it, too. */
  async has(method: string, ...args: unknown[]): Promise<boolean> {
    await this.call(method, args).catch((error: unknown) => {
      if (error instanceof BackEndLost) throw error;
    });
    return !this.lacks.has(method);
  }

  async reset(): Promise<Adapter> {
    await this.call('reset', []).catch((error: Error) => {
      throw error instanceof BackEndLost
        ? error
        : new BackEndLost(`The back end could not reset: ${error.message}`);
    });
    const methods = [...neededMethods, ...optionalMethods].map((method) => [
      method,
      (...args: unknown[]) => this.call(method, args),
    ]);
    return Object.fromEntries(methods) as Adapter;
  }

  private async call(method: string, args: unknown[]): Promise<unknown> {
    if (this.lacks.has(method)) return unsupported;
    this.lastMethod = method;
    const answer = readAnswer(method, await this.backEnd.exchange(JSON.stringify({ method, args })));
    if (answer !== unsupported) return answer;
    if (neededMethods.some((needed) => needed === method)) {
      throw new BackEndLost(`The back end has no "${method}". Every path needs ${neededMethods.join(', ')}.`);
    }
    this.lacks.add(method);
    return unsupported;
  }
}
