import { centralDate } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import type { StoreWriter } from '../store.js';

const keyOf = (retailer: string, at: Instant): string => `disconnects:${retailer}:${centralDate(at)}`;

/** How many non-pay disconnects a retailer with a limit has asked for on a day. No other writer can then add one. */
export async function disconnectsOn(writer: StoreWriter, retailer: string, at: Instant): Promise<number> {
  await writer.lock([keyOf(retailer, at)]);
  return Number(await writer.value(keyOf(retailer, at)));
}

export async function countDisconnect(
  writer: StoreWriter,
  retailer: string,
  at: Instant,
  change: number,
): Promise<void> {
  await writer.setValue(keyOf(retailer, at), String((await disconnectsOn(writer, retailer, at)) + change));
}
