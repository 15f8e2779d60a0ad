export { simulate } from './simulate.js';
export type { RunOptions, SimulatedInterchange, SimulationOptions } from './options.js';
export type { LinkFaults } from './link.js';
export type { Disagreement, SimulationReport, TdspReport } from './report.js';
export type { Sightings, TenantReport } from './tenants/report.js';
export { bookRetailer, type OrderBelief, type RetailerSystem } from './retailer.js';

export { compare } from './comparison/compare.js';
export type * from './comparison/types.js';
export type { Rates } from './population/stories.js';

export { parseScenario } from './scenario/parse.js';
export { runScenario } from './scenario/run.js';
export { shippedScenarios } from './scenario/shipped.js';
export type * from './scenario/types.js';
export type { Obstacle } from './tdsp/records.js';
