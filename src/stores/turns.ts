/** Runs asynchronous work one piece at a time, for a store that has one connection. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();
  private waiting = 0;

  get isAnyoneWaiting(): boolean {
    return this.waiting > 0;
  }

  take<T>(work: () => Promise<T>): Promise<T> {
    this.waiting++;
    const result = this.last.then(() => {
      this.waiting--;
      return work();
    });
    this.last = result.catch(() => {});
    return result;
  }
}
