import * as z from 'zod';
import { TxsetError } from '../../book/errors.js';
import { describeIssues } from '../../rules/input/validation.js';
import type { OrderBelief } from '../retailer.js';

/** A file's name and text. */
export interface NamedText {
  name: string;
  text: string;
}

const turn = z.object({
  /** Null for a turn that ran until all work was done. */
  until: z.number().nullable(),
  files: z.array(z.object({ name: z.string(), text: z.string() })),
});
const history = z.object({ setup: z.string(), turns: z.array(turn) });

const optionalText = z.string().nullable().optional();
const beliefs = z.array(
  z.object({
    reference: z.string('must be text, in quotes'),
    status: z.string(),
    requestedDate: optionalText,
    completedAt: optionalText,
    reasons: z.array(z.object({ code: z.string() })).optional(),
  }),
);

export type Turn = z.output<typeof turn>;

function readJson<T>({ name, text }: NamedText, schema: z.ZodType<T>, remedy: string): T {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new TxsetError('invalidArgument', `${name}: It is not JSON. ${remedy}`, { cause: error });
  }
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path = '', message = '' } = {}] = describeIssues(result.error, schema);
  throw new TxsetError('invalidArgument', `${[name, path, message].filter(Boolean).join(': ')} ${remedy}`);
}

/** The earlier turns. Only the same setup would play them out the same way again. */
export function readTurns(file: NamedText | null, setup: string): Turn[] {
  if (!file) return [];
  const saved = readJson(file, history, 'Delete it to start the simulation again.');
  if (saved.setup === setup) return saved.turns;
  throw new TxsetError(
    'invalidArgument',
    `${file.name} is of a simulation with another seed, scenario, fault rate or settings. Give the same ones, or delete it to start again.`,
  );
}

export const writeTurns = (setup: string, turns: readonly Turn[]): string => JSON.stringify({ setup, turns });

/** A status that we do not know is no fault in the file: it is a disagreement. */
export const readBeliefs = (file: NamedText): OrderBelief[] =>
  readJson(file, beliefs, 'Write a list of { "reference": "...", "status": "..." }.') as OrderBelief[];
