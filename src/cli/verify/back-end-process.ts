import { spawn, spawnSync, type ChildProcessByStdio } from 'node:child_process';
import { constants } from 'node:os';
import type { Readable, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { BackEndLost } from '../../testing/methods.js';

const mostLineCharacters = 1_000_000;
/** For a back end to end by itself once its input is closed, and again once it has been told to. */
const graceMs = 1000;
const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const isWindows = process.platform === 'win32';

export const excerpt = (line: string): string =>
  JSON.stringify(line.length > 200 ? `${line.slice(0, 200)}…` : line);

/** A command that answers each line with one line. */
export class BackEndProcess {
  private readonly child: ChildProcessByStdio<Writable, Readable, null>;
  private readonly ended: Promise<void>;
  private partLine = '';
  private waiter: { done: (line: string) => void; fail: (error: BackEndLost) => void } | null = null;
  private loss: BackEndLost | null = null;

  constructor(
    command: string,
    private readonly timeoutSeconds: number,
  ) {
    // In a process group of its own, so that whatever it starts can be ended with it.
    this.child = spawn(command, { shell: true, detached: !isWindows, stdio: ['pipe', 'pipe', 'inherit'] });
    this.child.stdin.on('error', () => {});
    this.child.stdout.setEncoding('utf8').on('data', (text: string) => this.hear(text));
    this.child.on('error', ({ message }) => this.lose(`could not be started: ${message}.`));
    this.ended = new Promise((done) =>
      this.child.on('exit', (status, signal) => {
        const how = signal ? `was ended by ${signal}` : `ended with status ${status}`;
        const remedy =
          status === 127
            ? 'Check the command.'
            : 'It must go on until its input ends. See its own log above.';
        const lose = (): void => this.lose(`${how}. ${remedy}`);
        // Its last line may still be in the pipe, which a process that it started may hold open.
        this.child.on('close', lose);
        setTimeout(lose, graceMs).unref();
        done();
      }),
    );
    process.on('exit', this.kill);
    for (const signal of signals) process.on(signal, this.quit);
  }

  /** @throws BackEndLost if it does not answer. */
  async exchange(line: string): Promise<string> {
    if (this.loss) throw this.loss;
    const silence = `gave no answer in ${this.timeoutSeconds} s. It must end each answer with a line feed, and flush its output. If it is only slow, raise --timeout.`;
    const timer = setTimeout(() => this.lose(silence), this.timeoutSeconds * 1000);
    const answer = new Promise<string>((done, fail) => (this.waiter = { done, fail }));
    this.child.stdin.write(`${line}\n`);
    return answer.finally(() => clearTimeout(timer));
  }

  /** Leaves none of its processes running. */
  async stop(): Promise<void> {
    const endsInTime = (): Promise<unknown> =>
      Promise.race([this.ended, sleep(graceMs, null, { ref: false })]);
    this.child.stdin.end();
    await endsInTime();
    this.signal('SIGTERM');
    await endsInTime();
    this.kill();
    this.child.stdout.destroy();
    process.off('exit', this.kill);
    for (const signal of signals) process.off(signal, this.quit);
  }

  private hear(text: string): void {
    if (this.loss) return;
    const lines = (this.partLine + text).split('\n');
    this.partLine = lines.pop() ?? '';
    for (const line of lines.map((one) => one.trim()).filter(Boolean)) {
      if (!this.waiter) {
        this.lose(`printed a line that answers no call: ${excerpt(line)}. Write logs to standard error.`);
      }
      this.waiter?.done(line);
      this.waiter = null;
    }
    if (this.partLine.length > mostLineCharacters) {
      this.lose('printed a million characters with no line end. Answer each call with one line.');
    }
  }

  private lose(what: string): void {
    this.loss ??= new BackEndLost(`The back end ${what}`);
    this.waiter?.fail(this.loss);
    this.waiter = null;
  }

  private signal(signal: NodeJS.Signals): void {
    const { pid } = this.child;
    if (pid === undefined) return;
    if (isWindows) return void spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
    try {
      process.kill(-pid, signal);
    } catch {
      // Nothing is left of the group.
    }
  }

  private readonly kill = (): void => this.signal('SIGKILL');
  private readonly quit = (signal: NodeJS.Signals): never => process.exit(128 + constants.signals[signal]);
}
