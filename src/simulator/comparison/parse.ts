import { describeIssues } from '../../rules/input/validation.js';
import { faultsError, readYaml } from '../yaml-file.js';
import { questionSchema } from './options.js';
import type { CompareOptions } from './types.js';

/** Reads a comparison's options from JSON or YAML. */
export function parseQuestion(text: string, file: string): CompareOptions {
  const { value, placeOf } = readYaml(text, file, { what: 'comparison', has: '"policies"' });
  const { policies } = value;
  // In YAML, a name with nothing after it is a policy with nothing given.
  const named =
    policies && typeof policies === 'object' && !Array.isArray(policies)
      ? Object.entries(policies as Record<string, unknown>)
      : null;
  const { data, error } = questionSchema.safeParse({
    ...value,
    policies: named ? Object.fromEntries(named.map(([name, one]) => [name, one ?? {}])) : policies,
  });
  if (error) throw faultsError(describeIssues(error, questionSchema), placeOf);
  return data;
}
