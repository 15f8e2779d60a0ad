import { recordOf } from './derive.js';
import { dataOfKind, type StateRecord } from './family/record.js';
import type { Journal } from './journal/journal.js';
import { keys } from './journal/keys.js';
import { orderKind } from './orders/order-record.js';
import { premiseExceptions } from './premise/exceptions.js';
import { premiseKind } from './premise/premise-record.js';
import { derivePremise, holdAt, type PremiseState } from './premise/premise.js';

/** The keys that `premiseAt` reads. */
export const keysForPremise = (esiId: string): string[] => [keys.premise(esiId)];

/** @param records - Those whose lookup is the premise's key. */
export function premiseAt(journal: Journal, esiId: string, records: readonly StateRecord[]): PremiseState {
  return derivePremise(esiId, dataOfKind(records, orderKind), journal.under(keys.premise(esiId)));
}

/** Most premises are on, with no hold known and nothing wrong, and need no record. */
export function premiseRecordAt(
  journal: Journal,
  esiId: string,
  records: readonly StateRecord[],
): StateRecord | undefined {
  const premise = premiseAt(journal, esiId, records);
  const data = { esiId, disconnected: premise.power.disconnected, switchHold: holdAt(premise) };
  const exceptions = premiseExceptions(journal.rules.market, premise);
  const record = recordOf(journal, 0, { kind: premiseKind, data, exceptions });
  const isOrdinary = !data.disconnected && data.switchHold === null && record.exceptions.length === 0;
  return isOrdinary ? undefined : record;
}
