import { minute, type Instant } from '../market/dates.js';

export type Task = () => unknown;

interface Appointment {
  at: Instant;
  turn: number;
  task: Task;
}

/** Both sides' gateways send what has gathered once in this time. */
const batchInterval = 15 * minute;

const comesFirst = (a: Appointment, b: Appointment): boolean => (a.at - b.at || a.turn - b.turn) < 0;

/** The virtual clock. It jumps from task to task, and those of one instant run in the order they were added. */
export class Agenda {
  private readonly heap: Appointment[] = [];
  private turns = 0;

  constructor(public now: Instant) {}

  get isEmpty(): boolean {
    return this.heap.length === 0;
  }

  at(at: Instant, task: Task): void {
    const appointment = { at: Math.max(at, this.now), turn: this.turns++, task };
    let index = this.heap.length;
    while (index > 0) {
      const parent = this.heap[(index - 1) >> 1] as Appointment;
      if (comesFirst(parent, appointment)) break;
      this.heap[index] = parent;
      index = (index - 1) >> 1;
    }
    this.heap[index] = appointment;
  }

  after(span: number, task: Task): void {
    this.at(this.now + span, task);
  }

  /** Runs a task at once if its time has come. */
  async atOrNow(at: Instant, task: Task): Promise<void> {
    if (at > this.now) this.at(at, task);
    else await task();
  }

  atNextBatch(task: Task): void {
    this.at(Math.ceil(this.now / batchInterval) * batchInterval, task);
  }

  /** Runs every task up to a time, or until none is left. */
  async run(until = Infinity): Promise<void> {
    for (let next = this.heap[0]; next && next.at <= until; next = this.heap[0]) {
      this.removeFirst();
      this.now = next.at;
      await next.task();
    }
    if (until !== Infinity) this.now = until;
  }

  private removeFirst(): void {
    const { heap } = this;
    const last = heap.pop();
    if (!last || heap.length === 0) return;
    let index = 0;
    for (;;) {
      const [left, right] = [heap[2 * index + 1], heap[2 * index + 2]];
      const child = left && right && comesFirst(right, left) ? right : left;
      if (!child || comesFirst(last, child)) break;
      heap[index] = child;
      index = 2 * index + (child === left ? 1 : 2);
    }
    heap[index] = last;
  }
}
