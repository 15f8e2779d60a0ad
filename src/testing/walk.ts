import { isAboutPower } from '../rules/exceptions/kinds.js';
import { BackEndLost, checkMethodNames, unsupported, type Method } from './methods.js';
import type { Adapter, AdapterFactory, Expectation, ModelPath, ModelStep } from './types.js';

/** Something to ask a back end, and the machines' answer. */
export interface Question {
  method: Method;
  args: string[];
  words: string;
  expected: string | boolean;
}

/** A way in which the back end differs. */
export interface Fault {
  words: string;
  /** The same with no reference in it. */
  symptom: string;
  /** Null if it threw. */
  question: Question | null;
}

/** How a path went. */
export interface Walk {
  path: ModelPath;
  /** For each step that was taken, what the back end was asked after it. */
  asked: Question[][];
  /** Those of the last step that was taken. With none, the path passed. */
  faults: Fault[];
}

function questionsOf({ orders, premises, registrations = [] }: Expectation): Question[] {
  const question = (
    method: Method,
    args: string[],
    words: string,
    expected?: string | boolean,
  ): Question[] => (expected === undefined ? [] : [{ method, args, words, expected }]);
  return [
    ...orders.flatMap(({ reference, status, overdue }) => [
      ...question('status', [reference], `The status of ${reference}`, status),
      ...question('overdue', [reference], `"overdue" for ${reference}`, overdue),
    ]),
    ...registrations.flatMap(({ reference, esiId, status }) =>
      question('registrationStatus', [reference, esiId], `The status of registration ${reference}`, status),
    ),
    ...premises.flatMap((premise) => [
      ...(['disconnected', 'stranded', 'power', 'powerOwed'] as const).flatMap((method) =>
        question(method, [premise.esiId], `"${method}" for premise ${premise.esiId}`, premise[method]),
      ),
      ...question(
        'exceptions',
        [premise.esiId],
        `The exceptions about power at ${premise.esiId}`,
        premise.exceptions?.join(', '),
      ),
    ]),
  ];
}

async function answerTo({ method, args }: Question, adapter: Adapter): Promise<unknown> {
  if (!adapter[method] && method === 'registrationStatus') {
    throw new Error('A registration needs an adapter with a "registrationStatus" method.');
  }
  if (!adapter[method] && method !== 'status') return unsupported;
  const answer: unknown = await (adapter[method] as (...args: string[]) => unknown)(...args);
  if (
    method !== 'exceptions' ||
    typeof answer !== 'object' ||
    answer === null ||
    !(Symbol.iterator in answer)
  ) {
    return answer;
  }
  return [...new Set(answer as Iterable<string>)].filter(isAboutPower).sort().join(', ');
}

async function take(
  { at, edi, fact, expected }: ModelStep,
  adapter: Adapter,
  asked: Question[],
): Promise<Fault[]> {
  await adapter.setTime(new Date(at));
  if (edi !== null) await adapter.deliver(edi);
  if (fact && !adapter.record) throw new Error('A history needs an adapter with a "record" method.');
  if (fact) await adapter.record?.(fact);
  const faults: Fault[] = [];
  for (const question of expected ? questionsOf(expected) : []) {
    const answer = await answerTo(question, adapter);
    if (answer === unsupported) continue;
    asked.push(question);
    if (answer === question.expected) continue;
    const wrong = `should be ${JSON.stringify(question.expected)}, but the back end says ${JSON.stringify(answer)}.`;
    faults.push({ words: `${question.words} ${wrong}`, symptom: `"${question.method}" ${wrong}`, question });
  }
  return faults;
}

function thrown(error: unknown): Fault[] {
  if (error instanceof BackEndLost) throw error;
  const [brief, whole] =
    error instanceof Error ? [error.message, error.stack ?? error.message] : [String(error), String(error)];
  const symptom = `The back end threw: ${brief
    .split('\n')[0]
    ?.replace(/\w*\d\w*/g, '…')
    .slice(0, 200)}`;
  return [{ words: `The back end threw: ${whole}`, symptom, question: null }];
}

/** Takes a path up to the first step at which the back end differs. */
export async function walk(path: ModelPath, createAdapter: AdapterFactory): Promise<Walk> {
  const adapter = await createAdapter();
  const result: Walk = { path, asked: [], faults: [] };
  try {
    checkMethodNames(adapter);
    for (const step of path.steps) {
      const asked: Question[] = [];
      result.asked.push(asked);
      result.faults = await take(step, adapter, asked).catch(thrown);
      if (result.faults.length > 0) break;
    }
    return result;
  } finally {
    await adapter.close?.();
  }
}

export const ediHeading = 'EDI of step';

/** One segment to a line. The ISA ends with the terminator. */
const laidOut = (edi: string): string =>
  edi.includes('\n') ? edi.trimEnd() : edi.replaceAll(edi.charAt(105), '$&\n').trimEnd();

/** A failure in words, with the EDI of each step. */
export function storyOf({ path, asked, faults }: Walk, remarks: readonly string[] = []): string {
  const steps = path.steps.slice(0, asked.length);
  return [
    `Path ${path.name} fails at step ${steps.length}:`,
    '',
    ...steps.map(({ at, story }, index) => `  ${index + 1}. ${at.slice(0, 16).replace('T', ' ')}  ${story}`),
    '',
    ...faults.map(({ words }) => words),
    ...remarks,
    ...steps.flatMap(({ edi }, index) => (edi ? ['', `${ediHeading} ${index + 1}:`, laidOut(edi)] : [])),
  ].join('\n');
}
