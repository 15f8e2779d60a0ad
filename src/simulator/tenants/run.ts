import { startOfDay } from '../../market/central-time.js';
import { addDays } from '../../market/dates.js';
import type { BackOffice } from '../back-office.js';
import { compareRegistrations } from '../disagreements.js';
import { installMeters } from '../population/meters.js';
import type { Size } from '../population/populate.js';
import type { Disagreement, SimulationReport } from '../report.js';
import { Clerks } from './clerks.js';
import { newHome } from './home.js';
import { Household } from './household.js';
import { cutWrongMeter, loseResponses, stallOutbox } from './mishaps.js';
import { prepaidShare } from './moves.js';
import { Operators } from './operators.js';
import { Oracle } from './oracle.js';
import { Town } from './town.js';

function settleIn(town: Town, clerks: Clerks, premises: number): void {
  const { random, office, agenda } = town;
  const households = new Map<string, Household>();
  for (const meter of installMeters(office, random, premises)) {
    const home = newHome(meter, random.chance(prepaidShare));
    // Trouble keeps to a few homes, so that one premise goes through many cycles.
    const household = new Household(town, clerks, home, random.chance(0.15) ? 0.5 : 0.02);
    town.homes.set(meter.esiId, home);
    households.set(meter.esiId, household);
    household.live();
    town.afterDays(0, 100_000, () => cutWrongMeter(town, home));
  }
  office.listeners.push(({ kind, order }) => {
    if (kind === 'cut') agenda.after(0, () => households.get(order.meter.esiId)?.noticeDarkness());
  });
}

/** Whether a difference at the end comes of something that never reached the retailer. */
function isUnknowable({ homes, knowledge, wire, office }: Town, { kind, id, field }: Disagreement): boolean {
  if (kind === 'order') return field === 'status' && office.orders.has(id) && !wire.answers.has(id);
  const home = homes.get(id);
  return home !== undefined && field === 'disconnected' && !knowledge.isUpToDate(home);
}

/** Runs tenants, operators and mishaps to the end, with the oracle watching. */
export async function runTenants(
  backOffice: BackOffice,
  { premises, days, start }: Size,
  hasRegistrations: boolean,
): Promise<SimulationReport> {
  const town = new Town(backOffice, startOfDay(addDays(start, days)), hasRegistrations);
  const clerks = new Clerks(town);
  const oracle = new Oracle(town);
  settleIn(town, clerks, premises);
  loseResponses(town);
  stallOutbox(town);
  new Operators(town, clerks).keepWorking();
  oracle.keepWatch();

  const report = await backOffice.finish();
  const knowable = report.differences.filter((one) => !isUnknowable(town, one));
  const ofErcot = town.ercot ? await compareRegistrations(town.ercot, town.system, town.date) : [];
  const differences = [...oracle.disagreements(), ...knowable, ...ofErcot];
  const tenants = oracle.report(report.differences.length - knowable.length);
  return { ...report, disagreements: differences.length, differences, tenants };
}
