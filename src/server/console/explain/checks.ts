import type { Transaction } from '../../../edi/decode.js';
import { valueAt } from '../../../edi/elements.js';
import type { OrderRequest } from '../../../edi/messages.js';
import { plainProblem, type Problem } from '../../../edi/x12/problem.js';
import type { Segment } from '../../../edi/x12/types.js';
import type { Market } from '../../../market/market.js';
import { lookUp } from '../../../market/purposes.js';
import { refusalsOfSending } from '../../../rules/requests/as-if-sent.js';
import { nameWords } from '../words.js';
import { groupVerdicts, setVerdicts } from './acknowledgements.js';

const isVerdict = (segment: Segment | undefined): boolean => /^[AI]K5$/.test(segment?.[0] ?? '');

function faultsOfAcknowledgement(segments: readonly Segment[]): Problem[] {
  const faults: Problem[] = [];
  const note = (message: string, index?: number): unknown =>
    faults.push({
      ...plainProblem('warning', 'malformed', message),
      segment: index === undefined ? null : index + 1,
    });
  for (const [index, segment] of segments.entries()) {
    const [tag, code] = [segment[0], valueAt(segment, 1) ?? ''];
    const verdicts = tag === 'AK9' ? groupVerdicts : isVerdict(segment) ? setVerdicts : null;
    if (verdicts && !lookUp(verdicts, code)) {
      note(
        `${tag}01 must be one of ${Object.keys(verdicts).join(', ')}, so this gives no verdict. Ask the partner.`,
        index,
      );
    }
    if (
      tag === 'AK2' &&
      !isVerdict(segments.slice(index + 1).find(([next]) => !/^([AI]K[34]|CTX)$/.test(next ?? '')))
    ) {
      note('No AK5 follows, so it does not say what became of this set.', index);
    }
    const [received = NaN, accepted = NaN] = [3, 4].map((at) => Number(valueAt(segment, at) ?? NaN));
    if (tag === 'AK9' && !(accepted <= received)) {
      note(
        'AK903 and AK904 must count the sets that were received, and those of them that were accepted.',
        index,
      );
    } else if (tag === 'AK9' && code === 'A' && accepted < received) {
      note('It accepts the group, but counts fewer sets accepted than received.', index);
    }
  }
  if (!segments.some(([tag]) => tag === 'AK9')) {
    note('It has no AK9, so it does not say whether the group was accepted. Ask the partner.');
  }
  return faults;
}

const faultsOfRequest = (market: Market, request: OrderRequest): Problem[] =>
  refusalsOfSending(market, request).map((problem) => ({
    ...problem,
    severity: 'warning',
    code: 'wouldNotBeSent',
    message: `${nameWords(problem.field ?? 'it')} ${problem.message}`,
  }));

/** A transaction with what reading lets pass: the book takes what was sent, however faulty. */
export function checkedInFull(market: Market, transaction: Transaction): Transaction {
  const { message, set, problems } = transaction;
  const more =
    message?.type === '997'
      ? faultsOfAcknowledgement(set.segments)
      : message?.type === '650_01'
        ? faultsOfRequest(market, message)
        : [];
  return { ...transaction, problems: [...problems, ...more] };
}
