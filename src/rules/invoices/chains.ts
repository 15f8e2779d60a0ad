import type { InvoiceMessage } from '../../edi/messages.js';
import type { InvoiceEvent } from '../../machines/events.js';
import type { InvoiceStatus } from '../../machines/invoice.js';
import { MachineState } from '../../machines/machine-state.js';
import { compareText } from '../../market/dates.js';
import { repeatsAmounts } from './amounts.js';

/** An original or a replacement, with what became of it. */
export interface Version {
  invoice: InvoiceMessage;
  status: InvoiceStatus;
  /** The one that is most like it comes first. */
  cancels: InvoiceMessage[];
  replacement: InvoiceMessage | undefined;
}

const byDate = (a: InvoiceMessage, b: InvoiceMessage): number => compareText(a.date, b.date);
const byDateAndNumber = (a: InvoiceMessage, b: InvoiceMessage): number =>
  byDate(a, b) || compareText(a.reference, b.reference) || compareText(a.tdsp.duns, b.tdsp.duns);

/** An original cites nothing, whatever its REF says, and nothing cites itself. */
const citedBy = ({ action, cites, reference }: InvoiceMessage): string | null =>
  action === 'original' || cites === reference ? null : cites;

/** Groups each original with all that cites it, directly or not. The book may lack the original itself. */
function chainsIn(messages: readonly InvoiceMessage[]): InvoiceMessage[][] {
  const links = new Map<string, string>();
  const rootOf = (number: string): string => {
    let root = number;
    for (let next = links.get(root); next !== undefined; next = links.get(root)) root = next;
    return root;
  };
  const rootFor = ({ tdsp }: InvoiceMessage, number: string): string => rootOf(`${tdsp.duns} ${number}`);
  for (const message of messages) {
    const own = rootFor(message, message.reference);
    const cited = rootFor(message, citedBy(message) ?? message.reference);
    if (own !== cited) links.set(own, cited);
  }
  const chains = new Map<string, Set<InvoiceMessage>>();
  for (const message of messages) {
    const root = rootFor(message, message.reference);
    chains.set(root, (chains.get(root) ?? new Set<InvoiceMessage>()).add(message));
  }
  return [...chains.values()].map((chain) => [...chain]);
}

/** A cancel repeats its invoice's amounts, usage and due date. The amounts say the most. */
const likeness = (cancel: InvoiceMessage, invoice: InvoiceMessage | undefined): number =>
  invoice
    ? 3 * Number(repeatsAmounts(cancel, invoice)) +
      Number(cancel.usageReference === invoice.usageReference) +
      Number(cancel.dueDate === invoice.dueDate)
    : 0;

/**
 * A TDSP may cite a chain's first invoice in every cancel. So a further cancel of one invoice is taken
 * for a replacement's, if it is more like that replacement, or if there has been yet another since.
 */
function cancelsByNumber(
  invoices: readonly InvoiceMessage[],
  cancels: readonly InvoiceMessage[],
): Map<string | null, InvoiceMessage[]> {
  const numbered = new Map<string | null, InvoiceMessage>(invoices.map((one) => [one.reference, one]));
  const likenessToCited = (cancel: InvoiceMessage): number => likeness(cancel, numbered.get(cancel.cites));
  const byNumber = new Map<string | null, InvoiceMessage[]>();
  const further = new Set<InvoiceMessage>();
  for (const cancel of cancels.toSorted((a, b) => likenessToCited(b) - likenessToCited(a))) {
    if (byNumber.has(cancel.cites)) further.add(cancel);
    else byNumber.set(cancel.cites, [cancel]);
  }

  const standing = new Set(
    invoices.filter(({ action, reference }) => action === 'replace' && !byNumber.has(reference)),
  );
  const cited = new Set(invoices.map(citedBy));
  const isFollowed = ({ reference, date }: InvoiceMessage): boolean =>
    cited.has(reference) || invoices.some((other) => other.date > date);
  const candidates = [...standing].sort((a, b) => Number(isFollowed(b)) - Number(isFollowed(a)));
  const matches = [...further]
    .sort(byDateAndNumber)
    .flatMap((cancel) =>
      candidates
        .filter(({ date }) => date <= cancel.date)
        .map((invoice) => ({ cancel, invoice, score: likeness(cancel, invoice) })),
    );
  for (const { cancel, invoice, score } of matches.sort((a, b) => b.score - a.score)) {
    if (!further.has(cancel) || !standing.has(invoice)) continue;
    if (standing.size === 1 && !isFollowed(invoice) && score <= likenessToCited(cancel)) continue;
    byNumber.set(invoice.reference, [cancel]);
    further.delete(cancel);
    standing.delete(invoice);
  }
  for (const cancel of further) byNumber.get(cancel.cites)?.push(cancel);
  return byNumber;
}

function versionsOfChain(chain: readonly InvoiceMessage[]): Version[] {
  const invoices = chain.filter(({ action }) => action !== 'cancel');
  const cancelsOf = cancelsByNumber(
    invoices,
    chain.filter(({ action }) => action === 'cancel'),
  );
  const citing = new Map(invoices.toReversed().map((invoice) => [citedBy(invoice), invoice]));
  const isCancelled = ({ reference }: InvoiceMessage): boolean => cancelsOf.has(reference);
  // Numbers need not rise, so on one date an invoice that stands is taken to follow one that was cancelled.
  const latest = invoices
    .filter(({ reference }) => !citing.has(reference))
    .sort((a, b) => byDate(a, b) || Number(isCancelled(b)) - Number(isCancelled(a)))
    .at(-1);

  return invoices.map((invoice) => {
    const cancels = cancelsOf.get(invoice.reference) ?? [];
    // A replacement that cites the chain's first invoice also replaces those that were cancelled since.
    const replacement =
      citing.get(invoice.reference) ?? (isCancelled(invoice) && invoice !== latest ? latest : undefined);
    const events: InvoiceEvent['type'][] = [];
    if (isCancelled(invoice)) events.push('invoice.cancelled');
    if (replacement) events.push('invoice.replaced');
    const status = MachineState.initial('invoice').after(events).status as InvoiceStatus;
    return { invoice, status, cancels, replacement };
  });
}

/** Runs each invoice's machine. The versions come by date and number, whatever the order of arrival. */
export const versionsOf = (messages: readonly InvoiceMessage[]): Version[] =>
  chainsIn(messages.toSorted(byDateAndNumber))
    .flatMap(versionsOfChain)
    .sort((a, b) => byDateAndNumber(a.invoice, b.invoice));
