import { TxsetError } from '../errors.js';
import type { Session } from '../session.js';
import { readRequestFields, RequestProblems, type RequestFields } from './request-fields.js';
import { keysFor, Submitter } from './submit.js';
import type { RequestResult, SubmitOptions } from './types.js';

export interface Manner {
  /** A request with no purpose is a reconnect, whose code the book chooses. */
  choosesReconnect?: boolean;
  /** The later ones cite the first, and if one is refused, all are. */
  together?: boolean;
}

interface Submitting extends SubmitOptions, Manner {
  makeReference: () => string;
}

const requestsPerTransaction = 200;

/** Thrown to take back a transaction whose results we still want. */
class TakenBack extends Error {
  constructor(readonly results: RequestResult[]) {
    super('taken back');
  }
}

function refuseTogether(result: RequestResult): RequestResult {
  if (result.outcome !== 'queued') return result;
  const problems = new RequestProblems();
  problems.refuse(
    'refusedTogether',
    'The request that goes with this one was refused, so neither is queued.',
  );
  return { outcome: 'refused', reference: null, problems: problems.list };
}

async function submitInOneTransaction(
  session: Session,
  inputs: readonly unknown[],
  options: Submitting,
): Promise<RequestResult[]> {
  const { retailer } = session;
  if (!retailer) {
    throw new TxsetError(
      'invalidSettings',
      'Sending needs the retailer\'s name and DUNS. Add "retailer": { "name": "...", "duns": "..." } to the settings.',
    );
  }
  try {
    return await session.write(async (journal) => {
      const read = inputs.map((input): [RequestFields | null, RequestProblems] => {
        const problems = new RequestProblems();
        return [readRequestFields(input, problems), problems];
      });
      await journal.load(read.flatMap(([fields]) => (fields ? keysFor(fields, retailer) : [])));
      const results: RequestResult[] = [];
      for (const [fields, problems] of read) {
        if (options.together && fields) fields.reference ??= results[0]?.reference ?? undefined;
        const submitter = fields && new Submitter(session, journal, retailer, fields, problems);
        const result = await submitter?.submit(options.choosesReconnect ?? false, options.makeReference);
        results.push(result ?? { outcome: 'refused', reference: null, problems: problems.list });
      }
      if (options.together && results.some(({ outcome }) => outcome === 'refused')) {
        throw new TakenBack(results.map(refuseTogether));
      }
      // A dry run does all the work, so that each row is checked against the rows before it.
      if (options.dryRun) throw new TakenBack(results);
      return results;
    });
  } catch (error) {
    if (error instanceof TakenBack) return error.results;
    throw error;
  }
}

export async function submitAll(
  session: Session,
  inputs: readonly unknown[],
  options: Submitting,
): Promise<RequestResult[]> {
  const size = options.dryRun ? Math.max(1, inputs.length) : requestsPerTransaction;
  const results: RequestResult[][] = [];
  for (let from = 0; from < inputs.length; from += size) {
    results.push(await submitInOneTransaction(session, inputs.slice(from, from + size), options));
  }
  return results.flat();
}
