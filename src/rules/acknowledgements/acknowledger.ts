import { syntaxVerdictOn } from '../../edi/acknowledgement.js';
import type { Transaction } from '../../edi/decode.js';
import type { Group } from '../../edi/x12/types.js';
import type { Market } from '../../market/market.js';
import { baseDuns } from '../../market/tdsps.js';
import type { QueuedAcknowledgement } from '../outbox/items.js';

/** Whether a group is one that a retailer sent to a TDSP, and not the other way. */
export function isAddressedToTdsp(market: Market, { sender, receiver }: Group): boolean {
  const isTdsp = (duns: string): boolean =>
    market.tdsps.some((tdsp) => baseDuns(tdsp.duns) === baseDuns(duns));
  return isTdsp(receiver) && !isTdsp(sender);
}

/** Builds a 997 for each incoming group, as its sets stream past. */
export class Acknowledger {
  private open: { group: Group; item: QueuedAcknowledgement; isOurs: boolean } | null = null;
  private finished: QueuedAcknowledgement[] = [];

  constructor(private readonly market: Market) {}

  see(transaction: Transaction): void {
    const { group, interchange, code } = transaction.set;
    if (group !== this.open?.group) this.endGroup();
    if (!group || group.functionalId === 'FA' || code === '997') return;
    this.open ??= {
      group,
      isOurs: isAddressedToTdsp(this.market, group),
      item: {
        kind: 'acknowledgement',
        route: {
          sender: group.receiver,
          receiver: group.sender,
          senderInterchangeId: interchange?.receiver,
          receiverInterchangeId: interchange?.sender,
          test: interchange?.test,
        },
        source: `${interchange?.control} ${group.date} ${group.time}`,
        message: {
          type: '997',
          functionalId: group.functionalId,
          group: group.control,
          rejected: false,
          sets: [],
          otherSegments: [],
        },
      },
    };
    this.open.isOurs ||= transaction.type === '650_01';
    if (code !== '') this.open.item.message.sets.push(syntaxVerdictOn(transaction));
  }

  endGroup(): void {
    if (this.open && !this.open.isOurs && this.open.item.message.sets.length > 0) {
      this.finished.push(this.open.item);
    }
    this.open = null;
  }

  take(): QueuedAcknowledgement[] {
    return this.finished.splice(0);
  }
}
