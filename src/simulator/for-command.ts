// What the command needs beyond the public API, so that it can load the simulator with one import.
export * from './index.js';
export { takeTurn } from './folders/take-turn.js';
export { repeatable, systemOf } from './retailer.js';
export { yamlLimits } from './yaml-file.js';
export { parseQuestion } from './comparison/parse.js';
export { settingsFor } from './scenario/run.js';
export { describeDisagreement, remarksOn, tablesOf } from './summary.js';
export { isTrafficFileName } from './world.js';
