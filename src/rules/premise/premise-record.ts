import type { ChangeDetail } from '../family/changes.js';
import type { RecordKind } from '../family/record.js';
import { keys } from '../journal/keys.js';

/** What is stored of a premise. */
export interface PremiseData {
  esiId: string;
  disconnected: boolean;
  switchHold: boolean | null;
}

const unknown = { disconnected: false, switchHold: null };

export const premiseKind: RecordKind<PremiseData> = {
  name: 'premise',
  pack: (data) => data,
  unpack: (packed) => packed as PremiseData,
  index: ({ esiId }) => ({ ownerKey: keys.premise(esiId), lookup: keys.premise(esiId) }),
  changes(before, after) {
    const esiId = (after ?? before)?.esiId ?? '';
    const [old, { disconnected, switchHold }] = [before ?? unknown, after ?? unknown];
    const changes: ChangeDetail[] = [];
    if (old.disconnected !== disconnected) changes.push({ type: 'power', esiId, disconnected });
    if (old.switchHold !== switchHold) changes.push({ type: 'switchHold', esiId, switchHold });
    return changes;
  },
};
