import { formatInstant } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import type { Home } from './home.js';
import type { Town } from './town.js';

/** A change of customer that has happened. */
interface Move {
  kind: 'movedIn' | 'switchedIn' | 'movedOut' | 'switchedAway';
  at: Instant;
  /** Whether the market's rules say that the power is on after it. */
  provesPowerOn: boolean;
}

const lateShare = 0.3;

async function recordMove({ backOffice }: Town, { meter: { esiId } }: Home, move: Move): Promise<void> {
  const at = formatInstant(move.at);
  await backOffice.tell({ kind: move.kind, esiId, at });
  // Unlike a move-in, the fact of a switch says nothing of the power.
  if (move.kind === 'switchedIn' && move.provesPowerOn) {
    await backOffice.tell({ kind: 'energized', esiId, at });
  }
}

/** Gives what to call once the retailer has heard of it. */
export function noteUntoldMove(home: Home, { at, provesPowerOn }: Omit<Move, 'kind'>): () => void {
  home.untoldMoves++;
  return () => {
    home.untoldMoves--;
    if (provesPowerOn) home.seenOnAt = Math.max(home.seenOnAt, at);
  };
}

/** Without registrations, the retailer learns of a move by a recorded fact, at once or up to three days late. */
export async function tellOfMove(town: Town, home: Home, move: Move): Promise<void> {
  const { agenda, random } = town;
  const noteTold = noteUntoldMove(home, move);
  const tell = async (): Promise<void> => {
    await recordMove(town, home, move);
    noteTold();
  };
  if (random.chance(lateShare)) agenda.after(random.minutes(60, 72 * 60), tell);
  else await tell();
}
