import type { HealthProblem } from '../../rules/health/status.js';
import { TxsetError } from '../errors.js';
import type { StoreDriver } from '../store.js';

const probeKey = 'upkeep:probe';
/** A full disk may have room for a heartbeat, and none for a payment. */
const probeBytes = 262_144;

/** A store that can be read and not written cannot keep a note of that, so the book remembers it. */
export class WriteFault {
  private problem: HealthProblem | null = null;

  constructor(private readonly driver: StoreDriver) {}

  note(error: unknown): void {
    const isLasting =
      error instanceof TxsetError && (error.code === 'storeFull' || error.code === 'storeReadOnly');
    if (isLasting && !this.driver.isJoined) this.problem = { code: error.code, message: error.message };
  }

  /** It is over only once a write of some size has really succeeded. */
  async stillStanding(): Promise<HealthProblem | null> {
    if (!this.problem) return null;
    try {
      for (const value of ['x'.repeat(probeBytes), '']) {
        await this.driver.write((writer) => writer.setValue(probeKey, value));
      }
      this.problem = null;
    } catch (error) {
      this.note(error);
    }
    return this.problem;
  }
}
