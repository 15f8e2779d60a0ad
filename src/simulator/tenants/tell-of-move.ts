import { formatInstant } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import type { Home } from './home.js';
import type { Town } from './town.js';

/** A change of customer that has happened. */
export interface Move {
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

/** The only way in which the retailer learns of a move: a recorded fact, at once or up to three days late. */
export async function tellOfMove(town: Town, home: Home, move: Move): Promise<void> {
  const { agenda, random } = town;
  const tell = async (): Promise<void> => {
    await recordMove(town, home, move);
    home.untoldMoves--;
    if (move.provesPowerOn) home.seenOnAt = Math.max(home.seenOnAt, move.at);
  };
  home.untoldMoves++;
  if (random.chance(lateShare)) agenda.after(random.minutes(60, 72 * 60), tell);
  else await tell();
}
