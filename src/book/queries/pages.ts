import type { Deadline, DeadlineFilter } from '../../rules/deadlines/deadline.js';
import type { OrderException } from '../../rules/exceptions/exception.js';
import type { Invoice } from '../../rules/invoices/audit.js';
import type { InvoiceFilter } from '../../rules/invoices/selection.js';
import { listings, type RecordLists } from '../../rules/listings.js';
import type { PremiseFilter, PremiseSummary } from '../../rules/premise/premise.js';
import type { ListedMoratorium, MoratoriumFilter } from '../../rules/weather/weather.js';
import { checkChoice, checked } from '../arguments.js';
import type { Session } from '../session.js';
import { listMoratoriums, rankOfMoratorium } from '../weather.js';
import { pageOfDeadlines } from './deadlines.js';
import { exceptionsAfter, type ExceptionFilter } from './exceptions.js';
import { pageOfInvoices } from './invoices.js';
import { pagerOfListing } from './lists.js';
import { pageOfOutbox, type OutboxFilter, type OutboxItem } from './outbox.js';
import { cursorOf, placedAfter, placeOfCursor, type Page, type PageOptions, type Pager } from './places.js';
import { pageOfPremises } from './premises.js';

/** The lists that can be read a page at a time, each with what it takes and gives. */
export interface Lists extends RecordLists {
  premises: { filter: PremiseFilter; item: PremiseSummary };
  exceptions: { filter: ExceptionFilter; item: OrderException };
  deadlines: { filter: DeadlineFilter; item: Deadline };
  invoices: { filter: InvoiceFilter; item: Invoice };
  moratoriums: { filter: MoratoriumFilter; item: ListedMoratorium };
  /** What has yet to leave, in the order in which it was queued. */
  outbox: { filter: OutboxFilter; item: OutboxItem };
}

const pageOfExceptions: Pager<ExceptionFilter> = (session, filter, [after], limit) =>
  checked('exceptions', filter, async () => {
    const found = await session.read((journal) =>
      exceptionsAfter(journal, filter, after, limit, session.now()),
    );
    return found.map(({ rank, exception }) => ({ item: exception, place: [rank, 0] }));
  });

const pageOfMoratoriums: Pager<MoratoriumFilter> = (session, filter, after, limit) =>
  checked('moratoriums', filter, async () => {
    const all = await listMoratoriums(session, filter);
    return placedAfter(
      all.map((item) => ({ item, place: [rankOfMoratorium(item), 0] })),
      after,
      limit,
    );
  });

const pagers: Record<string, Pager<never>> = {
  ...Object.fromEntries(Object.entries(listings).map(([name, listing]) => [name, pagerOfListing(listing)])),
  premises: pageOfPremises,
  exceptions: pageOfExceptions,
  deadlines: pageOfDeadlines,
  invoices: pageOfInvoices,
  moratoriums: pageOfMoratoriums,
  outbox: pageOfOutbox,
};

export async function pageOf<Name extends keyof Lists>(
  session: Session,
  list: Name,
  filter: Lists[Name]['filter'],
  { after, limit = 1000 }: PageOptions,
): Promise<Page<Lists[Name]['item']>> {
  checkChoice('list', String(list), Object.keys(pagers));
  const pager = pagers[list] as Pager<Lists[Name]['filter'], Lists[Name]['item']>;
  const found = await pager(session, filter, placeOfCursor(after), limit + 1);
  const last = found.length > limit ? found[limit - 1] : undefined;
  return {
    items: found.slice(0, limit).map(({ item }) => item),
    next: last ? cursorOf(last.place) : null,
    ...(session.upgrade.isUnderWay && { upgrading: true }),
  };
}
