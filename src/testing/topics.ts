import type { Topic } from './types.js';

/** Taken only if they are asked for, so that adding one turns no suite red. */
export const optionalTopics = ['histories', 'registrations', 'envelopes', 'calendar'] as const;
export type OptionalTopic = (typeof optionalTopics)[number];

export const topics: readonly Topic[] = [
  'purposes',
  'amendments',
  'switchHolds',
  'pairs',
  'deadlines',
  'acknowledgements',
  'conflicts',
  'outOfOrder',
  'repeats',
  ...optionalTopics,
];
