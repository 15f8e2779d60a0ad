import { syntaxVerdictOn } from '../../edi/acknowledgement.js';
import type { Transaction } from '../../edi/decode.js';
import { ruleViolation } from '../../edi/decoding.js';
import type { Acknowledgement, Message } from '../../edi/messages.js';
import { parseTransactions } from '../../edi/read.js';
import { hash53 } from '../../edi/x12/hash.js';
import { placeOf } from '../../edi/x12/open-set.js';
import { isError, quote, type Problem } from '../../edi/x12/problem.js';
import type { Group } from '../../edi/x12/types.js';
import type { Tdsp } from '../../market/market.js';
import { takeRequest } from './desk.js';
import type { Office } from './office.js';
import { other } from './records.js';

const firstSentence = (message: string): string => message.split(/\.(?: |$)/)[0] ?? message;

/** The TDSPs' gateway: it reads what the retailer sends, acknowledges each group, and drops repeats. */
export class Intake {
  /** What the TDSP could not take, and why. */
  readonly problems: Problem[] = [];
  /** References of requests that were turned away before they could become orders. */
  readonly turnedAway = new Set<string>();
  private readonly seenGroups = new Set<number>();
  private readonly contentByReference = new Map<string, number>();

  /** @param count - Hears of each transaction set that arrives, but not of a group's second arrival. */
  constructor(
    private readonly office: Office,
    private readonly count: (message: Message | null) => void,
  ) {}

  receive(edi: string, file?: string): void {
    const groups = new Map<Group | null, Transaction[]>();
    for (const item of parseTransactions(edi, { file, layout: this.office.market.layout })) {
      if (!item.set) this.problems.push(...item.problems);
      else if (!groups.get(item.set.group)?.push(item)) groups.set(item.set.group, [item]);
    }
    for (const [group, transactions] of groups) {
      const fingerprint = hash53(JSON.stringify([group, transactions.map(({ set }) => set.text)]));
      if (this.seenGroups.has(fingerprint)) continue;
      this.seenGroups.add(fingerprint);
      if (group && group.functionalId !== 'FA') this.acknowledge(group, transactions);
      for (const transaction of transactions) this.take(transaction);
    }
  }

  private acknowledge(group: Group, transactions: readonly Transaction[]): void {
    const acknowledgement: Acknowledgement = {
      type: '997',
      functionalId: group.functionalId,
      group: group.control,
      rejected: false,
      sets: transactions
        .map(({ set, problems }) => syntaxVerdictOn(set, problems))
        .filter(({ code }) => code !== ''),
      otherSegments: [],
    };
    this.office.mailroom.post(this.office.market.tdsp(group.receiver), group.sender, acknowledgement);
  }

  private take(transaction: Transaction): void {
    const { message, set, problems, type } = transaction;
    this.count(message);
    if (message?.type === '997') return;
    if (message === null && problems.some(isError)) return this.turnAway(transaction);
    if (message?.type !== '650_01') {
      return this.warn(transaction, 'notARequest', `A TDSP does not answer a ${type}. Send 650_01s only.`);
    }

    const content = hash53(JSON.stringify(message));
    const earlier = this.contentByReference.get(message.reference);
    if (earlier === content) return;
    if (earlier !== undefined) {
      const cause = `Reference ${quote(message.reference)} was already used for another request, so this one gets no answer.`;
      return this.warn(transaction, 'referenceReused', `${cause} Give each request its own.`);
    }
    const { market } = this.office;
    const duns = message.tdsp?.duns ?? set.group?.receiver;
    const tdsp: Tdsp | undefined = duns ? market.tdsp(duns) : market.tdspServing(message.esiId);
    if (!tdsp) {
      return this.warn(transaction, 'tdspUnknown', 'It names no TDSP, so none answers. Add an N1~8S.');
    }
    this.contentByReference.set(message.reference, content);
    const violation = problems.find(({ code }) => code === ruleViolation);
    takeRequest(this.office, tdsp, message, violation && firstSentence(violation.message));
  }

  /** A set that fails syntax has only its 997. One that is sound X12 but no usable request is rejected. */
  private turnAway(transaction: Transaction): void {
    const { set, problems, type } = transaction;
    const errors = problems.filter(isError);
    const reference = set.segments.find(([tag]) => tag === 'BGN')?.[2]?.trim();
    this.problems.push(...errors);
    if (!reference) return;
    this.turnedAway.add(reference);
    if (!set.group || type !== '650_01' || syntaxVerdictOn(transaction.set, transaction.problems).rejected) {
      return;
    }
    const asked = { reference, retailer: { name: null, duns: set.group.sender }, purpose: null, esiId: null };
    const reason = other(firstSentence(errors[0]?.message ?? ''));
    this.office.answer(this.office.market.tdsp(set.group.receiver), asked, 'reject', reason);
  }

  private warn({ set }: Transaction, code: string, message: string): void {
    this.problems.push({ severity: 'warning', code, message, ...placeOf(set), segment: 1 });
  }
}
