import type { Transaction } from '../edi/decode.js';
import { valueAt } from '../edi/elements.js';
import type { Message } from '../edi/messages.js';
import type { Group, Segment } from '../edi/x12/types.js';
import type { Instant } from '../market/dates.js';
import type { Layout } from '../market/layout.js';
import type { Market } from '../market/market.js';
import { entryOfTransaction, exactTimeOf } from '../rules/journal/entry.js';
import type { TdspRow, TdspRows } from './tdsp-row.js';

/** Each is as narrow as the codes of its place, and none fits five digits or four letters. */
export const shapes = {
  short: /^[A-Z0-9]{1,3}$/,
  segmentId: /^[A-Z][A-Z0-9]{1,2}$/,
  setCode: /^\d{3}$/,
  reason: /^([A-Z0-9]{2,3}|[A-Z]\d{3})$/,
  purpose: /^[A-Z]{2}\d{3}$/,
  charge: /^[A-Z]{3}\d{3}$/,
} as const;

/** Stands for a value that may not be shown. */
export const withheld = '(withheld)';

/** Where each set's first segment cites another set. Its own reference is always second. */
const citingElements: Readonly<Record<string, number>> = { BGN: 6, BIG: 5, BPT: 9 };
const headerTags = Object.keys(citingElements);

/** The elements that hold names, addresses, phone numbers, comments, references and ESI IDs. */
function privateElements(segment: Segment): readonly (string | undefined)[] {
  const [tag = '', qualifier] = segment;
  if (tag === 'N2' || tag === 'N3' || tag === 'N4') return segment.slice(1);
  if (tag === 'N1') return [segment[2]];
  if (tag === 'PER') return [segment[2], segment[4], segment[6], segment[8]];
  if (tag === 'NM1') return segment.slice(3);
  if (tag === 'MTX' || tag === 'NTE' || (tag === 'REF' && qualifier === 'Q5')) return segment.slice(2);
  return headerTags.includes(tag) ? [segment[2], segment[citingElements[tag] ?? 2]] : [];
}

/** One sound transaction set, as the checks look at it. They read segments, since a wrong layout can leave no message. */
export class SeenSet {
  readonly type: string;
  readonly message: Message | null;
  readonly segments: readonly Segment[];
  readonly group: Group | null;
  /** Its BGN, BIG or BPT. */
  readonly header: Segment;
  readonly layout: Layout;
  /** The DUNS number in its N1~8S. */
  readonly tdspDuns: string | null;
  /** The TDSP whose prefix its ESI ID has. */
  readonly premiseTdsp: TdspRow | undefined;
  readonly tdsp: TdspRow;
  private privateWords: Set<string> | undefined;

  constructor(
    readonly transaction: Transaction,
    readonly market: Market,
    rows: TdspRows,
  ) {
    ({ type: this.type, message: this.message } = transaction);
    ({ segments: this.segments, group: this.group } = transaction.set);
    this.header = this.segments.find(([tag = '']) => headerTags.includes(tag)) ?? [];
    this.layout = market.layout;
    this.tdspDuns = valueAt(this.find('N1', '8S'), 4);
    const premise = this.find('REF', 'Q5');
    this.premiseTdsp = rows.find(market.tdspServing(valueAt(premise, 3) ?? valueAt(premise, 2) ?? '')?.duns);
    this.tdsp =
      this.tdspDuns === null
        ? (this.premiseTdsp ??
          rows.find(this.group?.sender) ??
          rows.find(this.group?.receiver) ??
          rows.unnamed)
        : (rows.find(this.tdspDuns) ?? rows.unlisted);
  }

  /** The segments that the decoder had no use for. With no message, that is all of them. */
  get unread(): readonly Segment[] {
    return this.message?.otherSegments ?? this.segments;
  }

  /** When it was sent, if that is known to the minute. */
  get sentAt(): Instant | null {
    const content = this.message;
    if (content === null || content.type === '997') return null;
    return exactTimeOf({ ...entryOfTransaction(this.transaction), content });
  }

  all(tag: string): Segment[] {
    return this.segments.filter((segment) => segment[0] === tag);
  }

  find(tag: string, qualifier: string): Segment | undefined {
    return this.segments.find((segment) => segment[0] === tag && valueAt(segment, 1) === qualifier);
  }

  /** The only way from the traffic to the report. A short name has a code's shape, so the set's own words are barred too. */
  code(value: string | null | undefined, shape: RegExp = shapes.short): string | null {
    if (!value || !shape.test(value)) return null;
    this.privateWords ??= new Set(
      this.segments
        .flatMap(privateElements)
        .join(' ')
        .toUpperCase()
        .split(/[^A-Z0-9]+/),
    );
    return this.privateWords.has(value) ? null : value;
  }
}
