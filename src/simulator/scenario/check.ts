import * as z from 'zod';
import { exceptionKindNames } from '../../rules/exceptions/kinds.js';
import { countySchema as county, notATime, readFact, type Fact } from '../../rules/facts/read-fact.js';
import { dateSchema } from '../../rules/input/dates.js';
import { premiseFactWords, type PremiseFactKind } from '../../rules/journal/stored-facts.js';
import { esiIdSchema } from '../../rules/input/esi-id.js';
import { orderStatuses } from '../../rules/orders/order.js';
import { powers } from '../../rules/premise/power.js';
import { readRequestFields, RequestProblems } from '../../rules/requests/request-fields.js';
import { describeIssues } from '../../rules/input/validation.js';
import { formatInstant, parseInstant } from '../../market/central-time.js';
import { faultsError, type PlaceOf } from '../yaml-file.js';
import type { Scenario, ScenarioStep } from './types.js';

const scenarioLimits = { steps: 500, premises: 100 } as const;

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

/** A step whose main key may be given alone, as in `retract: payment`. */
const shortFor = <T extends z.ZodType>(key: string, whole: T): z.ZodType<z.output<T> | undefined> =>
  z.preprocess((given) => (typeof given === 'string' ? { [key]: given } : given), whole.optional());

const expectation = z
  .strictObject({
    esiId,
    power: z.enum(powers).optional(),
    powerOwed: flag,
    exceptions: z.array(z.enum(exceptionKindNames)).optional(),
    orders: z
      .record(
        z.string(),
        z.enum(orderStatuses),
        'must give each status under its reference, as in { D1: completed }',
      )
      .optional(),
  })
  .refine(
    (given) =>
      Object.keys(given).some((key) => key !== 'esiId' && key !== 'orders') ||
      Object.keys(given.orders ?? {}).length > 0,
    'checks nothing. Give power, powerOwed, exceptions or orders',
  );

const happenings = {
  request: z.record(z.string(), z.unknown()).optional(),
  record: z.record(z.string(), z.unknown()).optional(),
  retract: shortFor(
    'kind',
    z.strictObject({
      kind: z.enum([...(Object.keys(premiseFactWords) as PremiseFactKind[]), 'moratorium']),
      esiId,
    }),
  ),
  lose: shortFor('reference', z.strictObject({ reference: text.optional() })),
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
      expect: expectation.optional(),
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

/** What a `record` step tells the retailer. */
export const factOf = ({ record, at }: ScenarioStep, esiId: string): Fact =>
  (record?.kind === 'moratorium'
    ? record
    : { esiId, at: formatInstant(parseInstant(at) ?? NaN), ...record }) as Fact;

/** The last `record` step before a `retract` step that it can mean, and that no other has taken back. */
export function stepRetractedBy({ steps, premises }: Scenario, step: ScenarioStep): ScenarioStep | undefined {
  const placeOf = (named?: object): unknown =>
    (named && 'esiId' in named && named.esiId) || premises[0]?.esiId;
  const isMeant = (named?: { kind?: unknown }): boolean =>
    named?.kind === step.retract?.kind && placeOf(named) === placeOf(step.retract);
  const standing: ScenarioStep[] = [];
  for (const earlier of steps.slice(0, steps.indexOf(step))) {
    if (isMeant(earlier.record)) standing.push(earlier);
    if (isMeant(earlier.retract)) standing.pop();
  }
  return standing.at(-1);
}

function* premiseIssues(
  { premises }: Scenario,
  name: string,
  named: string | undefined,
  isNeeded: boolean,
): Generator<Issue> {
  if (named === undefined && premises.length > 1 && isNeeded) {
    yield { path: `${name}.esiId`, message: 'is required where there are several premises.' };
  }
  if (named !== undefined && !premises.some((premise) => premise.esiId === named)) {
    yield { path: `${name}.esiId`, message: 'is not among the premises. Check it, or add it there.' };
  }
}

function* stepIssues(scenario: Scenario, step: ScenarioStep, references: Set<string>): Generator<Issue> {
  const [name, ...others] = happeningNames.filter((one) => step[one] !== undefined);
  if (!(name ?? step.expect) || others.length > 0) {
    yield {
      path: '',
      message: `must have exactly one of: ${happeningNames.join(', ')}. It may have expect too, or alone.`,
    };
    return;
  }
  const { esiId: expectedAt, orders, ...ofPremise } = step.expect ?? {};
  yield* premiseIssues(scenario, 'expect', expectedAt, Object.keys(ofPremise).length > 0);
  if (step.request) yield* requestIssues(step, references);
  else if (step.delayHours !== undefined) {
    yield { path: 'delayHours', message: 'applies to a request only. Remove it.' };
  }
  const fact = step.record && readFact(factOf(step, scenario.premises[0]?.esiId ?? ''));
  for (const { field = '', message } of Array.isArray(fact) ? fact : []) {
    yield { path: `record.${field}`, message };
  }
  if (step.retract && !stepRetractedBy(scenario, step)) {
    yield {
      path: 'retract',
      message: 'has nothing to take back. An earlier step must record such a fact there.',
    };
  }
  const lost = step.lose?.reference;
  if (lost !== undefined && !scenario.steps.some(({ request }) => request?.newReference === lost)) {
    yield { path: 'lose', message: 'names no request. Give the newReference of one.' };
  }
  if (step.obstacle?.on && step.obstacle.kind !== 'moveIn') {
    yield { path: 'obstacle.on', message: 'applies to a moveIn only. Remove it.' };
  }
  if (name === 'moratorium') {
    const { from = '', to = '' } = step.moratorium ?? {};
    if (to < from) yield { path: 'moratorium.to', message: 'is before the first day. Check both dates.' };
    return;
  }
  if (!name || name === 'lose') return;
  const { esiId: named, kind, action }: { esiId?: string; kind?: string; action?: string } = step[name] ?? {};
  const isAmendment = name === 'request' && (action ?? 'original') !== 'original';
  yield* premiseIssues(scenario, name, named, !isAmendment && kind !== 'moratorium');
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

/** Checks a scenario from outside, and fills in its name and title. */
export function checkScenario(input: unknown, name: string, placeOf: PlaceOf): Scenario {
  const { data, error } = schema.safeParse(input);
  const scenario = data && {
    ...data,
    name: data.name || name,
    title: data.title || data.name || name,
    description: data.description ?? '',
  };
  const issues = error ? describeIssues(error, schema) : [...storyIssues(scenario as Scenario)];
  if (scenario && issues.length === 0) return scenario as Scenario;
  throw faultsError(issues, placeOf);
}
