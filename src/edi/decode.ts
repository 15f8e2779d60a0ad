import type { Layout } from '../market/layout.js';
import { decodeAcknowledgement } from './acknowledgement.js';
import { Decoding } from './decoding.js';
import { valueAt } from './elements.js';
import { decodeInitialRead } from './initial-read.js';
import { decodeInvoice } from './invoice.js';
import type { Message } from './messages.js';
import { decodeNotice, isNotice } from './notice.js';
import { decodeRequest } from './order-request.js';
import { decodeResponse } from './order-response.js';
import { decodePremiseUpdate } from './premise-update.js';
import { decodeRegistration, isRegistrationType, typeOf814 } from './registration.js';
import { decodeUsage } from './usage.js';
import { quote, type Problem } from './x12/problem.js';
import { withSegments } from './x12/segments.js';
import type { RawSet, Segment, TransactionSet } from './x12/types.js';

/** One transaction set, decoded as far as it can be. */
export interface Transaction {
  /** A message's type, such as `650_01`, `814_16` or `997`, which a 999 is read as; else ST01, or `unknown` with no ST. */
  type: string;
  /** Null if a problem is an error, or if we do not handle the type. */
  message: Message | null;
  problems: Problem[];
  set: TransactionSet;
}

type Decoder = (decoding: Decoding, first: Segment) => Message | null;

const firstTags: Readonly<Record<string, string>> = {
  650: 'BGN',
  814: 'BGN',
  810: 'BIG',
  867: 'BPT',
  997: 'AK1',
  999: 'AK1',
};

/** Other industries send 810s and 867s too. Ours name a wires company or a premise. */
const isTexasSet = (segments: readonly Segment[]): boolean =>
  segments.some(([tag, code]) => (tag === 'N1' && code === '8S') || (tag === 'REF' && code === 'Q5'));

const refuseKind: Decoder = (decoding, bgn) =>
  decoding.refuse(
    [bgn, 1],
    `BGN01 is ${quote(bgn[1] ?? '')}, but a 650 has 13 for a request or 11 for a response`,
  );

function classify(
  { code, segments }: TransactionSet,
  first: Segment,
  layout: Layout,
): [string, Decoder] | null {
  switch (code) {
    case '650':
      if (valueAt(first, 1) === '11') return ['650_02', decodeResponse];
      if (valueAt(first, 1) !== '13') return [code, refuseKind];
      return isNotice(segments, first, layout) ? ['650_04', decodeNotice] : ['650_01', decodeRequest];
    case '814': {
      if (valueAt(first, layout.registrationTypeElement) === layout.maintenanceAction) {
        return ['814_20', decodePremiseUpdate];
      }
      const type = typeOf814(first, layout);
      if (type !== null && isRegistrationType(type) && isTexasSet(segments)) {
        return [type, decodeRegistration];
      }
      return (type === null || type === '814_20') && isTexasSet(segments) ? [code, decodeRegistration] : null;
    }
    case '810':
      return isTexasSet(segments) ? ['810_02', decodeInvoice] : null;
    case '867':
      // BPT01 52 marks historical usage, which is another transaction.
      if (!isTexasSet(segments) || first[1] === '52') return null;
      return valueAt(first, 1) === layout.initialRead
        ? ['867_04', decodeInitialRead]
        : ['867_03', decodeUsage];
    default:
      return ['997', decodeAcknowledgement];
  }
}

/** The text of the first segment that starts so, without that start. */
function restOfSegment(text: string, start: string): string {
  const from = text.indexOf(start);
  return from < 0 ? '' : text.slice(from + start.length, text.indexOf('\n', from + 1));
}

/** A set's own reference, and a text that is the same for sets of one premise, found without decoding it. */
export function peekAt({ code, text, delimiters: { element } }: RawSet): {
  reference: string;
  premise: string;
} {
  const header = restOfSegment(text, `\n${firstTags[code]}${element}`);
  const from = header.indexOf(element) + 1;
  const to = header.indexOf(element, from);
  const reference =
    from === 0 || firstTags[code] === 'AK1' ? '' : header.slice(from, to < 0 ? undefined : to).trim();
  return { reference, premise: restOfSegment(text, `\nREF${element}Q5${element}`) };
}

export function decodeSet(raw: RawSet, layout: Layout): Transaction {
  const set = withSegments(raw);
  const firstTag = firstTags[set.code];
  const first = set.segments.find((segment) => segment[0] === firstTag);
  const [type, decode] = (first && classify(set, first, layout)) ?? [set.code || 'unknown', null];
  if (set.problems.length > 0) return { type, message: null, problems: set.problems, set };

  const decoding = new Decoding(set, layout);
  const message = first && decode ? decode(decoding, first) : null;
  if (firstTag && !first) {
    if (firstTag === 'AK1') {
      decoding.warn(
        'emptyAcknowledgement',
        [first],
        `This ${set.code} has no AK1, so it acknowledges nothing. Tell the sender.`,
      );
    } else if (set.code === '650' || isTexasSet(set.segments)) {
      decoding.refuse([first], `The set has no ${firstTag} segment`);
    }
  }
  return { type, message: decoding.isRefused ? null : message, problems: decoding.problems, set };
}
