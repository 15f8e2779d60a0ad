export { simulate } from './simulate.js';
export type { RunOptions, SimulatedInterchange, SimulationOptions } from './options.js';
export type { LinkFaults } from './link.js';
export type { SimulationReport, TdspReport } from './report.js';
export type { Sightings, TenantReport } from './tenants/report.js';
export type { Disagreement } from './compare.js';
export { bookRetailer, type OrderBelief, type RetailerSystem } from './retailer.js';

export { parseScenario } from './scenario/parse.js';
export { runScenario } from './scenario/run.js';
export { shippedScenarios } from './scenario/shipped.js';
export type * from './scenario/types.js';
export type { Obstacle } from './tdsp/records.js';
