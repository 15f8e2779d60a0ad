import * as z from 'zod';
import { TxsetError } from '../../book/errors.js';
import { countySchema as county, notATime } from '../../rules/facts/read-fact.js';
import { dateSchema } from '../../rules/input/dates.js';
import { premiseFactWords, type PremiseFactKind } from '../../rules/journal/stored-facts.js';
import { esiIdSchema } from '../../rules/input/esi-id.js';
import { readRequestFields, RequestProblems } from '../../rules/requests/request-fields.js';
import { describeIssues } from '../../rules/input/validation.js';
import { parseInstant } from '../../market/central-time.js';
import type { Scenario, ScenarioStep } from './types.js';

export const scenarioLimits = { bytes: 100_000, steps: 500, premises: 100, aliases: 100 } as const;
const mostIssuesShown = 20;

interface Issue {
  path: string;
  message: string;
}

const text = z.string().trim();
const esiId = esiIdSchema.optional();
const flag = z.boolean('must be true or false').optional();
const upTo = (most: number, unit: string): z.ZodNumber => {
  const rule = `must be a number of ${unit} from 0 to ${most}`;
  return z.number(rule).min(0, rule).max(most, rule);
};
const listOf = <T extends z.ZodType>(item: T, most: number): z.ZodArray<T> =>
  z
    .array(item)
    .min(1, 'is empty. Give at least one')
    .max(most, `has more than the limit of ${most}. Split the scenario`);

const happenings = {
  request: z.record(z.string(), z.unknown()).optional(),
  record: z
    .strictObject({
      kind: z.enum(Object.keys(premiseFactWords) as PremiseFactKind[]),
      esiId,
      prepaid: flag,
      note: text.max(2000).optional(),
    })
    .optional(),
  moratorium: z
    .strictObject({
      county,
      from: dateSchema,
      to: dateSchema,
      cause: z.enum(['heat']).optional(),
      recorded: flag,
    })
    .optional(),
  obstacle: z
    .strictObject({
      kind: z.enum(['permit', 'tampering', 'unsafeTampering', 'noAccess', 'storm', 'moveIn']),
      esiId,
      on: dateSchema.optional(),
    })
    .optional(),
  notice: z
    .strictObject({ action: z.enum(['suspend', 'terminate', 'reactivate', 'cancel']), esiId })
    .optional(),
};
const happeningNames = Object.keys(happenings) as (keyof typeof happenings)[];

const schema = z.strictObject({
  name: text.nullish(),
  title: text.nullish(),
  description: text.nullish(),
  staffedOnWeekends: flag,
  premises: listOf(
    z.strictObject({
      esiId: esiIdSchema,
      county: county.optional(),
      meter: z.enum(['remote', 'crew']).optional(),
      backlogDays: upTo(30, 'business days').int('must be a whole number').optional(),
    }),
    scenarioLimits.premises,
  ),
  steps: listOf(
    z.strictObject({
      at: text.refine((at) => parseInstant(at) !== null, notATime),
      delayHours: upTo(720, 'hours').optional(),
      ...happenings,
    }),
    scenarioLimits.steps,
  ),
});

export const timeOfStep = ({ at }: ScenarioStep): number => parseInstant(at) ?? NaN;

/** Puts the request's fields in their usual form, as the book would. */
function* requestIssues(step: ScenarioStep, references: Set<string>): Generator<Issue> {
  const problems = new RequestProblems();
  const request = readRequestFields(step.request, problems);
  for (const { field, message } of problems.list) yield { path: `request.${field}`, message };
  if (!request) return;
  step.request = request;
  const { action = 'original', purpose, reference, newReference } = request;
  if (action === 'original' && !purpose) {
    yield { path: 'request.purpose', message: 'is required, such as DC001.' };
  }
  if (action !== 'original' && !reference) {
    yield {
      path: 'request.reference',
      message: `is required for a ${action}: give the original's newReference.`,
    };
  }
  if (newReference && references.size === references.add(newReference).size) {
    yield { path: 'request.newReference', message: 'is used by an earlier step. Give each request its own.' };
  }
}

function* stepIssues(scenario: Scenario, step: ScenarioStep, references: Set<string>): Generator<Issue> {
  const [name, ...others] = happeningNames.filter((one) => step[one] !== undefined);
  if (!name || others.length > 0) {
    yield { path: '', message: `must have exactly one of: ${happeningNames.join(', ')}.` };
    return;
  }
  if (step.request) yield* requestIssues(step, references);
  else if (step.delayHours !== undefined) {
    yield { path: 'delayHours', message: 'applies to a request only. Remove it.' };
  }
  if (step.record?.prepaid && step.record.kind !== 'payment') {
    yield { path: 'record.prepaid', message: 'applies to a payment only. Remove it.' };
  }
  if (step.obstacle?.on && step.obstacle.kind !== 'moveIn') {
    yield { path: 'obstacle.on', message: 'applies to a moveIn only. Remove it.' };
  }
  if (name === 'moratorium') {
    const { from = '', to = '' } = step.moratorium ?? {};
    if (to < from) yield { path: 'moratorium.to', message: 'is before the first day. Check both dates.' };
    return;
  }
  const named = step[name]?.esiId;
  const isAmendment = (step.request?.action ?? 'original') !== 'original';
  if (named === undefined && scenario.premises.length > 1 && !isAmendment) {
    yield { path: `${name}.esiId`, message: 'is required where there are several premises.' };
  }
  if (named !== undefined && !scenario.premises.some((premise) => premise.esiId === named)) {
    yield { path: `${name}.esiId`, message: 'is not among the premises. Check it, or add it there.' };
  }
}

function* storyIssues(scenario: Scenario): Generator<Issue> {
  const { premises, steps } = scenario;
  const references = new Set<string>();
  for (const [index, premise] of premises.entries()) {
    if (premises.findIndex((one) => one.esiId === premise.esiId) < index) {
      yield { path: `premises[${index}].esiId`, message: 'is listed twice. Remove one.' };
    }
  }
  for (const [index, step] of steps.entries()) {
    if (timeOfStep(step) < timeOfStep(steps[index - 1] ?? step)) {
      yield {
        path: `steps[${index}].at`,
        message: 'is before the step above it. Put the steps in order of time.',
      };
    }
    for (const { path, message } of stepIssues(scenario, step, references)) {
      yield { path: `steps[${index}]${path && '.'}${path}`, message };
    }
  }
}

/**
 * Checks a scenario from outside, and fills in its name and title.
 * @param placeOf - What to put before a path in an error, such as its file and line.
 */
export function checkScenario(input: unknown, name: string, placeOf: (path: string) => string): Scenario {
  const { data, error } = schema.safeParse(input);
  const scenario = data && {
    ...data,
    name: data.name || name,
    title: data.title || data.name || name,
    description: data.description ?? '',
  };
  const issues = error ? describeIssues(error, schema) : [...storyIssues(scenario as Scenario)];
  if (scenario && issues.length === 0) return scenario;
  const lines = issues
    .slice(0, mostIssuesShown)
    .map(({ path, message }) => [placeOf(path), path, message].filter(Boolean).join(': '));
  if (issues.length > lines.length) lines.push(`${issues.length - lines.length} more faults are not listed.`);
  throw new TxsetError('invalidArgument', lines.join('\n'));
}
