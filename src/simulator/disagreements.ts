import {
  centralDate,
  centralInstant,
  centralTime,
  formatInstant,
  parseInstant,
} from '../market/central-time.js';
import type { Instant } from '../market/dates.js';
import type { Biller } from './billing/biller.js';
import type { Ercot } from './ercot/ercot.js';
import type { Disagreement } from './report.js';
import type { OrderBelief, RetailerSystem } from './retailer.js';
import type { Office } from './tdsp/office.js';
import { isDark, type WorkOrder } from './tdsp/records.js';

type FieldPair = [field: string, truth: string | boolean | null, belief: string | boolean | null | undefined];

const missing = 'missing';

function firstDifference(kind: Disagreement['kind'], id: string, all: FieldPair[]): Disagreement[] {
  const found = all.find(([, truth, belief]) => belief !== undefined && belief !== truth);
  return found ? [{ kind, id, field: found[0], tdsp: String(found[1]), retailer: String(found[2]) }] : [];
}

/** A 650_02 gives a time with no offset, so it cannot tell apart the two passes of the hour that repeats. */
const onTheWall = (at: Instant): string => formatInstant(centralInstant(centralDate(at), centralTime(at)));

function compareOrder(order: WorkOrder, belief: OrderBelief | undefined): Disagreement[] {
  const { request, status, completedAt, reason } = order;
  const all: FieldPair[] = [
    ['status', status, belief?.status ?? missing],
    ['requestedDate', request.requestedDate, belief?.requestedDate],
  ];
  if (completedAt !== null) {
    const believedAt = parseInstant(belief?.completedAt ?? '');
    all.push([
      'completedAt',
      onTheWall(completedAt),
      believedAt ? onTheWall(believedAt) : belief?.completedAt,
    ]);
  }
  if (reason && status !== 'cancelled') {
    all.push(['reasons', reason.code, belief?.reasons?.map(({ code }) => code).join(' ')]);
  }
  return firstDifference('order', request.reference, all);
}

/** An order that the TDSP never took may be cancelled, if it never left, or rejected, if it could not be read. */
export function compareOrders(
  { orders }: Office,
  turnedAway: ReadonlySet<string>,
  beliefs: readonly OrderBelief[],
): Disagreement[] {
  const byReference = new Map<string, OrderBelief>();
  const extras = beliefs.flatMap((belief) => {
    const { reference, status } = belief;
    if (byReference.has(reference)) return firstDifference('order', reference, [['listed', 'once', 'again']]);
    byReference.set(reference, belief);
    if (orders.has(reference)) return [];
    const truth = turnedAway.has(reference) ? 'rejected' : status === 'cancelled' ? status : missing;
    return firstDifference('order', reference, [['status', truth, status]]);
  });
  return [...orders]
    .flatMap(([reference, order]) => compareOrder(order, byReference.get(reference)))
    .concat(extras);
}

export async function comparePremises(office: Office, system: RetailerSystem): Promise<Disagreement[]> {
  if (!system.premise) return [];
  const found: Disagreement[] = [];
  for (const meter of office.meters.values()) {
    const { esiId, isHeld, isHoldInDoubt } = meter;
    const belief = await system.premise(esiId, new Date(office.agenda.now));
    found.push(
      ...firstDifference('premise', esiId, [
        ['disconnected', isDark(meter), belief?.disconnected ?? false],
        ['switchHold', isHeld, isHoldInDoubt ? undefined : (belief?.switchHold ?? false)],
      ]),
    );
  }
  return found;
}

export async function compareRegistrations(
  { registrations }: Ercot,
  system: RetailerSystem,
  now: Date,
): Promise<Disagreement[]> {
  if (!system.registrations) return [];
  const beliefs = new Map((await system.registrations(now)).map((one) => [one.reference, one]));
  const real = new Set(registrations.map(({ reference }) => reference));
  const phantoms = [...beliefs.values()]
    .filter(({ reference }) => !real.has(reference))
    .flatMap(({ reference, status }) =>
      firstDifference('registration', reference, [['status', missing, status]]),
    );
  return registrations
    .flatMap(({ reference, kind, status, date, appointment }) => {
      const belief = beliefs.get(reference);
      return firstDifference('registration', reference, [
        ['status', status, belief?.status ?? missing],
        ['kind', kind, belief?.kind],
        ['scheduledDate', appointment > 0 ? date : null, belief?.scheduledDate],
        ['effectiveDate', status === 'completed' ? date : null, belief?.effectiveDate],
      ]);
    })
    .concat(phantoms);
}

/** The audit must find each planted fault, and nothing else. */
export async function compareInvoices(
  { meters, agenda }: Office,
  biller: Biller,
  system: RetailerSystem,
): Promise<Disagreement[]> {
  if (!system.invoices) return [];
  const findings = new Map(
    (await system.invoices(new Date(agenda.now), [...meters.keys()])).map(({ number, findings }) => [
      number,
      findings.map(({ kind }) => kind).join(' ') || 'none',
    ]),
  );
  return [...new Set([...biller.invoices.keys(), ...findings.keys()])].flatMap((number) => {
    const truth = biller.invoices.has(number) ? (biller.invoices.get(number) ?? 'none') : missing;
    return firstDifference('invoice', number, [['findings', truth, findings.get(number) ?? missing]]);
  });
}
