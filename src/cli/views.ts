import { reasonsOf } from '../files/columns.js';
import type { OrderStatus } from '../machines/catalog.js';
import { describePurpose } from '../market/purposes.js';
import { assumedMark, assumedNote, deadlineWords, ownerWords } from '../rules/deadlines/wording.js';
import { careWords, type OrderException } from '../rules/exceptions/exception.js';
import type { HistoryEntry } from '../rules/family/history.js';
import type { Order } from '../rules/orders/order.js';
import type { Power } from '../rules/premise/power.js';
import type { Story } from '../rules/story/story.js';
import { guessMark } from '../rules/story/wording.js';
import { paint, printTable, say, write, type Cell, type Colour } from './terminal.js';

const statusColours: Partial<Record<OrderStatus, Colour>> = {
  completed: 'green',
  confirmed: 'green',
  rejected: 'red',
  unexecutable: 'yellow',
  permitRequired: 'yellow',
  cancelled: 'dim',
};

/** The book's instants are in Central time already. */
export const clockTime = (instant: string): string => instant.slice(0, 16).replace('T', ' ');

export const statusCell = ({ status }: Order): Cell => [
  status === 'permitRequired' ? 'permit required' : status,
  statusColours[status],
];

export const powerCells: Record<Power, Cell> = {
  on: ['on', 'green'],
  off: ['off', 'red'],
  mayBeOff: ['may be off', 'yellow'],
};

export function noteOn(order: Order): string {
  const { inOutbox, overdue, nextWorkDate, completedAt, completedDate } = order;
  const done = completedAt ? clockTime(completedAt) : completedDate;
  const notes = [
    inOutbox && 'in the outbox',
    overdue && 'overdue',
    nextWorkDate && `may be worked ${nextWorkDate}`,
    done && `done ${done}`,
    reasonsOf(order),
  ];
  return notes.filter(Boolean).join(', ');
}

export function printOrders(orders: readonly Order[], { withEsiId = true, indent = '' } = {}): Promise<void> {
  const rows = orders.map((order) => [
    order.reference,
    `${order.purpose} ${describePurpose(order.purpose)}`,
    withEsiId ? order.esiId : null,
    order.account,
    order.requestedDate,
    statusCell(order),
    noteOn(order),
  ]);
  return printTable(
    ['Reference', 'Purpose', 'ESI ID', 'Account', 'Requested', 'Status', 'Note'],
    rows,
    indent,
  );
}

export async function printDeadlines(
  deadlines: readonly Story['deadlines'][number][],
  { withEsiId = true, indent = '' } = {},
): Promise<void> {
  const rows = deadlines.map((one): Cell[] => [
    one.duty,
    one.owner === 'tdsp' ? one.tdspName : ownerWords[one.owner],
    withEsiId ? one.esiId : null,
    one.reference,
    clockTime(one.since) + guessMark(one.assumedTimes?.includes('since')),
    clockTime(one.dueAt) + assumedMark(one.assumed) + guessMark(one.assumedTimes?.includes('since')),
    one.endedAt && clockTime(one.endedAt) + guessMark(one.assumedTimes?.includes('endedAt')),
    [deadlineWords[one.outcome], one.outcome === 'missed' ? 'red' : undefined],
  ]);
  await printTable(['Duty', 'Of', 'ESI ID', 'Order', 'From', 'Due by', 'Ended', 'Outcome'], rows, indent);
  if (deadlines.some(({ assumed }) => assumed)) await say(indent + assumedNote, 'dim');
}

export function printTimeline(history: readonly HistoryEntry[]): Promise<void> {
  const rows = history.map(({ date, at, type, reference, summary }): Cell[] => [
    at ? clockTime(at) : date,
    [type, 'dim'],
    reference,
    summary,
  ]);
  return printTable(null, rows, '  ');
}

function wrap(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S(.{0,${width - 1}}(?=\\s|$)|\\S*)`, 'gs')) ?? [];
}

export async function printExceptions(exceptions: readonly OrderException[], indent = ''): Promise<void> {
  const width = Math.max(40, Math.min(process.stdout.columns ?? 100, 100) - indent.length - 10);
  for (const [
    index,
    { id, kind, severity, esiId, reference, dueAt, message, account, remarks, care, inHand },
  ] of exceptions.entries()) {
    const about = [
      reference,
      esiId && `at ${esiId}`,
      account && `for account ${account}`,
      dueAt && `(due ${clockTime(dueAt)})`,
      care && `[${careWords[care]}]`,
    ]
      .filter(Boolean)
      .join(' ');
    const head = `${paint(severity.padEnd(8), severity === 'critical' ? 'red' : 'yellow')}  ${paint(kind, 'bold')}  ${paint(about, undefined)}`;
    await write(`${index > 0 ? '\n' : ''}${indent}${head.trimEnd()}\n`);
    const text = remarks ? `${message} The TDSP says: ${remarks}` : message;
    for (const line of wrap(text, width)) await say(`${indent}          ${line}`);
    if (inHand) {
      await say(
        `${indent}          In hand${inHand.by ? ` with ${inHand.by}` : ''} until ${clockTime(inHand.until)}: ${inHand.note}`,
      );
    }
    await say(`${indent}          id: ${id}`, 'dim');
  }
}

/** A heading and what is under it, unless there is nothing. */
export async function printSection<T>(
  heading: string,
  items: readonly T[],
  print: (items: readonly T[]) => Promise<void>,
): Promise<void> {
  if (items.length === 0) return;
  await say();
  await say(heading, 'bold');
  await print(items);
}
