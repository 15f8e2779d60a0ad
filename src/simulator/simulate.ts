import { checkOptions } from '../book/arguments.js';
import { startOfDay } from '../market/central-time.js';
import { BackOffice } from './back-office.js';
import { populationDefaults, simulationOptionsSchema, type SimulationOptions } from './options.js';
import { Population } from './population/populate.js';
import type { SimulationReport } from './report.js';
import { bookRetailer } from './retailer.js';
import { runTenants } from './tenants/run.js';
import { World } from './world.js';

/**
 * Runs a population of customers against the stand-in TDSPs until all is done and delivered, and then
 * holds the retailer's system against the TDSPs' own records.
 * @throws TxsetError if an option is misspelt or has a bad value.
 */
export async function simulate(options: SimulationOptions = {}): Promise<SimulationReport> {
  checkOptions(options, simulationOptionsSchema);
  const {
    premises = populationDefaults.premises,
    days = populationDefaults.days,
    start = populationDefaults.start,
  } = options;
  const world = new World(startOfDay(start), options);
  const { retailer, automatic } = options.settings ?? {};
  const staffing = { staffedOnWeekends: retailer?.staffedOnWeekends, isAutomatic: automatic?.reconnect };
  const backOffice = new BackOffice(world, options.system ?? bookRetailer(options.settings), staffing);
  if (options.tenants) {
    return runTenants(backOffice, { premises, days, start }, options.registrations ?? false);
  }
  new Population(backOffice, { premises, days, start }).settleIn();
  return backOffice.finish();
}
