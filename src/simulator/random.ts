import { hash53 } from '../edi/x12/hash.js';
import { minute } from '../market/dates.js';

const referenceCharacters = [...'0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ'];

/** Seeded chance (sfc32). Each use has a stream of its own, so that link faults do not change the customers. */
export class Random {
  private a: number;
  private b: number;
  private c: number;
  private counter = 1;

  /** @param forks - Whether `of` gives a stream of its own, or this one. */
  constructor(
    private readonly seed: number,
    private readonly stream: string,
    private readonly forks = false,
  ) {
    const word = (part: string): number => hash53(`${seed} ${stream} ${part}`) | 0;
    [this.a, this.b, this.c] = [word('a'), word('b'), word('c')];
  }

  /**
   * The chance of one customer, order or moment. In a comparison no draw of one shifts another's. A plain run keeps
   * one stream, since the folders of a simulation that is under way are replayed from its seed.
   */
  of(...key: (string | number)[]): Random {
    return this.forks ? new Random(this.seed, [this.stream, ...key].join(' ')) : this;
  }

  /** From 0 up to, and not including, 1. */
  next(): number {
    const sum = (this.a + this.b + this.counter++) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + sum) | 0;
    return (sum >>> 0) / 2 ** 32;
  }

  chance(rate: number): boolean {
    return this.next() < rate;
  }

  /** A whole number, both ends included. */
  between(least: number, most: number): number {
    return least + Math.floor(this.next() * (most - least + 1));
  }

  /** A span of whole minutes, in milliseconds. */
  minutes(least: number, most: number): number {
    return this.between(least, most) * minute;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.between(0, choices.length - 1)] as T;
  }

  reference(): string {
    return Array.from({ length: 12 }, () => this.pick(referenceCharacters)).join('');
  }
}
