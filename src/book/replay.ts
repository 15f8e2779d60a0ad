import * as z from 'zod';
import { parseInstant } from '../market/central-time.js';
import { notATime } from '../rules/facts/read-fact.js';
import { replayAt, type Replay, type ReplayItem, type ReplayOptions } from '../rules/replay.js';
import { rulesFrom, settingsText } from '../rules/settings.js';
import { checkOptions } from './arguments.js';
import { TxsetError } from './errors.js';
import { parseSettings } from './settings.js';

/**
 * Runs messages and facts through the machines, with no store, and gives the states of their orders and
 * premises. Their order makes no difference, and the result is what a book would say of them.
 * @throws TxsetError if a setting or the time is wrong.
 */
export function replay(
  items: readonly ReplayItem[],
  { now = new Date(), ...settings }: ReplayOptions = {},
): Replay {
  checkOptions(
    { items },
    z.object({ items: z.array(z.looseObject({}), 'must be a list of messages and facts') }),
  );
  const at = parseInstant(now);
  if (at === null) throw new TxsetError('invalidArgument', `now: ${notATime}.`);
  return replayAt(rulesFrom(settingsText(parseSettings(settings))), items, at);
}
