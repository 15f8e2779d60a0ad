import { baseDuns, type TdspProfile } from '../../market/tdsps.js';

/** How a TDSP behaves in the field. It is kept apart from the book's profiles, so that a run can fault them. */
export interface Practices {
  /** When it rejects a non-pay disconnect in a moratorium. Otherwise it returns it unexecutable (RMG 7.6.5.4, 8.3.5.4). */
  rejectsInMoratorium: 'always' | 'onArrival' | 'never';
  /** RMG 7.6.5.5. */
  keepsReconnectsInStorm: boolean;
  /** Whether a standard switch restores power that is off for non-payment (RMG 7.6.3.3). */
  switchRestoresPower: boolean;
  disconnectsOnFridays: boolean;
  disconnectHours: readonly [from: string, to: string];
}

export const fieldHours = ['07:00', '17:00'] as const;

const usual: Practices = {
  rejectsInMoratorium: 'never',
  keepsReconnectsInStorm: false,
  switchRestoresPower: true,
  disconnectsOnFridays: true,
  disconnectHours: fieldHours,
};
const large: Practices = { ...usual, keepsReconnectsInStorm: true };

const byDuns = new Map<string, Practices>([
  ['103994067', large], // Oncor
  ['957877905', { ...large, rejectsInMoratorium: 'onArrival', switchRestoresPower: false }], // CenterPoint
  ['007924772', large], // AEP Central
  ['007923311', large], // AEP North
  ['007929441', large], // TNMP
  ['058213893', { ...usual, rejectsInMoratorium: 'always' }], // Lubbock
  ['008828857', { ...usual, disconnectsOnFridays: false, disconnectHours: ['08:00', '16:00'] }], // Nueces
]);

export const practicesOf = ({ duns }: TdspProfile): Practices => byDuns.get(baseDuns(duns)) ?? usual;
