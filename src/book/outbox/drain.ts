import type { OutboundInterchange } from '../../rules/journal/outbox-items.js';
import { Holdups } from '../../rules/outbox/lanes.js';
import type { Session } from '../session.js';
import { claim, confirmOutbox, renewClaim, type Held } from './outbox.js';
import type { ClaimOptions, OutboxClaim } from './types.js';

/** How to drain. */
export interface DrainOptions extends ClaimOptions {
  /** Hears what came of the drain, even if it then throws because `send` failed for some interchange. */
  onDone?: (result: OutboxClaim) => void;
}

/** A reconnect that is queued meanwhile waits for one claim to be sent, so each is small. */
const itemsPerClaim = 250;

function asOne(failures: Iterable<unknown>): unknown {
  const errors = [...new Set(failures)];
  const messages = new Set(errors.map((error) => (error instanceof Error ? error.message : String(error))));
  return errors.length === 1 ? errors[0] : new AggregateError(errors, [...messages].join('\n'));
}

export async function drainOutbox(
  session: Session,
  send: (interchange: OutboundInterchange) => unknown,
  { onDone, leaseSeconds = 0 }: DrainOptions,
): Promise<OutboxClaim> {
  const all: OutboxClaim = { interchanges: [], withdrawn: [] };
  const failures = new Map<Held, unknown>();
  for (let isEmpty = false; !isEmpty;) {
    const { held, withdrawn, heldBack, voided } = await claim(session, { leaseSeconds }, itemsPerClaim, [
      ...failures.keys(),
    ]);
    isEmpty = held.length + withdrawn.length === 0 && !heldBack;
    all.withdrawn.push(...withdrawn);
    if (heldBack) (all.heldBack ??= []).push(...heldBack);
    if (voided) (all.voided ??= []).push(...voided);
    const holdups = new Holdups();
    const unsent: Held[] = [];
    for (const one of held) {
      // If this sender has stalled past its lease, another may have taken over, and the customer may have paid.
      const mayLeave = !holdups.stops(one) && (await renewClaim(session, one, leaseSeconds));
      try {
        if (mayLeave) await send(one.interchange);
      } catch (error) {
        failures.set(one, error);
      }
      if (mayLeave && !failures.has(one)) {
        await confirmOutbox(session, one.interchange.id);
        all.interchanges.push(one.interchange);
      } else {
        holdups.add(one);
        unsent.push(one);
      }
    }
    // Or the next try would meet this one's lease, find nothing to do, and take that for success.
    if (leaseSeconds > 0) for (const one of unsent) await renewClaim(session, one, 0);
  }
  onDone?.(all);
  if (failures.size > 0) throw asOne(failures.values());
  return all;
}
