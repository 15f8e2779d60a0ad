import { syntaxVerdictOn } from '../../edi/acknowledgement.js';
import type { Transaction } from '../../edi/decode.js';
import type { Acknowledgement } from '../../edi/messages.js';
import { unlessDuns } from '../../edi/write.js';
import { hashOfContent } from '../../edi/x12/content.js';
import { trailerOf } from '../../edi/x12/envelope-checker.js';
import type { Group, Interchange, RawSet } from '../../edi/x12/types.js';
import type { Market } from '../../market/market.js';
import { baseDuns, ercot } from '../../market/tdsps.js';
import type { QueuedAcknowledgement } from '../journal/outbox-items.js';

export const tradingPartners = ({ tdsps }: Market): { name: string; duns: string }[] => [...tdsps, ercot];

export const tradingPartnerWith = (
  market: Market,
  duns: string,
): { name: string; duns: string } | undefined =>
  tradingPartners(market).find((party) => baseDuns(party.duns) === baseDuns(duns));

/** Whether an envelope is one that a retailer sent to a TDSP or to ERCOT, and not the other way. */
export function isFromRetailer(market: Market, { sender, receiver }: Group | Interchange): boolean {
  return (
    tradingPartnerWith(market, receiver) !== undefined && tradingPartnerWith(market, sender) === undefined
  );
}

interface OpenGroup {
  group: Group;
  interchange: Interchange | null;
  verdicts: Acknowledgement['sets'];
  isOurs: boolean;
  content: number;
}

/** A 997 to queue, with a hash of its group's sets. A sender may use the same numbers and time for two groups. */
export interface DueAcknowledgement {
  item: QueuedAcknowledgement;
  content: number;
}

/** X12's numbers for what is wrong with a group's trailer. */
function faultsOf({ group, verdicts }: OpenGroup): string[] {
  const trailer = trailerOf(group);
  if (!trailer) return ['3'];
  return [...(trailer.isControlRight ? [] : ['4']), ...(trailer.count === verdicts.length ? [] : ['5'])];
}

function acknowledgementOf(open: OpenGroup): QueuedAcknowledgement {
  const { group, interchange, verdicts } = open;
  const errors = faultsOf(open);
  const rejected = errors.length > 0;
  // An AK2 must name its set, and none is accepted from a group that is not.
  const sets = verdicts.filter((set) => set.code !== '' && set.control !== '' && (set.rejected || !rejected));
  const counts = { included: trailerOf(group)?.count ?? verdicts.length, received: verdicts.length };
  const isRegular = !rejected && sets.length === verdicts.length;
  return {
    kind: 'acknowledgement',
    route: {
      sender: group.receiver,
      receiver: group.sender,
      senderInterchangeId: interchange?.receiver,
      receiverInterchangeId: interchange?.sender,
      senderQualifier: unlessDuns(interchange?.receiverQualifier),
      receiverQualifier: unlessDuns(interchange?.senderQualifier),
      test: interchange?.test,
    },
    source: `${interchange?.control} ${group.date} ${group.time}`,
    message: {
      type: '997',
      functionalId: group.functionalId,
      group: group.control,
      rejected,
      sets,
      otherSegments: [],
      ...(!isRegular && { hasUnnamedRejections: !rejected, counts, errors }),
    },
  };
}

/** What a 997 needs to know of a set, so that the decoded set need not be kept. */
export interface Judgement {
  /** Null for stray segments, which are a set only if they end as one. */
  verdict: Acknowledgement['sets'][number] | null;
  isOurs: boolean;
  isAcknowledgement: boolean;
}

export function judgementOf(transaction: Transaction): Judgement {
  const { type, message, set } = transaction;
  return {
    verdict:
      set.code !== '' || set.segments.at(-1)?.[0] === 'SE'
        ? syntaxVerdictOn(transaction.set, transaction.problems)
        : null,
    isOurs: type === '650_01' || (message !== null && 'sender' in message && message.sender === 'retailer'),
    isAcknowledgement: type === '997' || set.code === 'TA1',
  };
}

/** Builds a 997 for each incoming group, as its sets stream past. */
export class Acknowledger {
  private open: OpenGroup | null = null;
  private finished: DueAcknowledgement[] = [];

  constructor(private readonly market: Market) {}

  see({ group, interchange, text }: RawSet, { verdict, isOurs, isAcknowledgement }: Judgement): void {
    if (group !== this.open?.group) this.endGroup();
    if (!group || group.functionalId === 'FA' || isAcknowledgement) return;
    this.open ??= {
      group,
      interchange,
      verdicts: [],
      isOurs: isFromRetailer(this.market, group),
      content: 0,
    };
    this.open.isOurs ||= isOurs;
    if (!verdict) return;
    this.open.content = hashOfContent(text, this.open.content);
    this.open.verdicts.push(verdict);
  }

  endGroup(): void {
    if (this.open && !this.open.isOurs && this.open.verdicts.length > 0) {
      this.finished.push({ item: acknowledgementOf(this.open), content: this.open.content });
    }
    this.open = null;
  }

  take(): DueAcknowledgement[] {
    return this.finished.splice(0);
  }
}
