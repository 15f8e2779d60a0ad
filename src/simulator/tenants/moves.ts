import { centralDate } from '../../market/central-time.js';
import { scheduleNewCustomer } from '../tdsp/field.js';
import { practicesOf } from '../tdsp/practices.js';
import { isDark } from '../tdsp/records.js';
import { newTenant, type Home, type Tenant } from './home.js';
import { tellOfMove } from './tell-of-move.js';
import type { Town } from './town.js';

export const prepaidShare = 0.12;

function changeHands({ agenda, backOffice }: Town, home: Home, tenant: Tenant | null): void {
  home.tenant = tenant;
  home.lostTenant = null;
  home.changedHandsAt = agenda.now;
  home.meter.lastTouchedAt = agenda.now;
  backOffice.world.tally.paidAt.delete(home.meter.esiId);
}

export function moveIn(town: Town, home: Home, by: Tenant['cameBy'], restoresPower: boolean): void {
  const { agenda, office, random } = town;
  changeHands(town, home, newTenant(agenda.now, by, random.chance(prepaidShare)));
  if (restoresPower) office.restorePower(home.meter);
  town.events.push(by === 'moveIn' ? 'move-ins' : 'switches in');
}

export function moveOut(town: Town, home: Home, kind: 'movedOut' | 'switchedAway'): void {
  const { tenant } = home;
  changeHands(town, home, null);
  if (kind === 'switchedAway') home.lostTenant = tenant;
  town.events.push(kind === 'movedOut' ? 'move-outs' : 'switches away');
}

async function arrive(town: Town, home: Home, by: Tenant['cameBy']): Promise<void> {
  const provesPowerOn = by === 'moveIn' || practicesOf(home.meter.tdsp).switchRestoresPower;
  moveIn(town, home, by, provesPowerOn);
  await tellOfMove(town, home, {
    kind: by === 'moveIn' ? 'movedIn' : 'switchedIn',
    at: town.agenda.now,
    provesPowerOn,
  });
}

/** Another retailer gets its new customer's power back, and we are not told. */
function restoreUnseen({ agenda, office }: Town, home: Home): void {
  if (home.tenant || !isDark(home.meter)) return;
  office.restorePower(home.meter);
  home.unseenOnAt = agenda.now;
}

export function restoreAfterLoss(town: Town, home: Home): void {
  if (practicesOf(home.meter.tdsp).switchRestoresPower) restoreUnseen(town, home);
  else if (town.random.chance(0.5)) town.afterHours(2, 48, () => restoreUnseen(town, home));
}

/**
 * The tenant leaves, and in time a new one comes. A move-out leaves the meter as it was.
 * @param onArrival - What the new tenant does first.
 */
export async function turnOver(town: Town, home: Home, onArrival: () => void): Promise<void> {
  const { agenda, office, random } = town;
  const kind = random.chance(0.65) ? 'movedOut' : 'switchedAway';
  moveOut(town, home, kind);
  await tellOfMove(town, home, { kind, at: agenda.now, provesPowerOn: false });
  if (kind === 'switchedAway') restoreAfterLoss(town, home);
  town.afterHours(1, random.pick([6, 48, 480]), () => {
    const comesAt = agenda.now + random.minutes(60, 48 * 60);
    scheduleNewCustomer(office, home.meter, centralDate(comesAt));
    town.at(comesAt, async () => {
      await arrive(town, home, kind === 'movedOut' ? 'moveIn' : 'switch');
      onArrival();
    });
  });
}
