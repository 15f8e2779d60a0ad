// What the command needs beyond the public API, so that it can load the kit with one import.
export { defaults } from './builders.js';
export { modelPaths } from './paths.js';
export { reportOn } from './report.js';
export { ediHeading, storyOf, walk } from './walk.js';
