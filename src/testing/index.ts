export * from './builders.js';
export { assertBackEnd, assertPath, checkBackEnd } from './check.js';
export { models, type Model } from './models.js';
export { modelPaths } from './paths.js';
export * from './registration-builders.js';
export type * from './types.js';
