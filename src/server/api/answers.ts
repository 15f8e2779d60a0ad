import * as z from 'zod';
import type { IngestReport } from '../../book/ingest/types.js';
import type { OutboxClaim } from '../../book/outbox/types.js';
import type { OutboxItem } from '../../book/queries/outbox.js';
import type { Lists } from '../../book/queries/pages.js';
import type { RebuildReport } from '../../book/state/rebuild.js';
import type { TransferReport } from '../../book/transfer/format.js';
import type { RecoveryReport } from '../../book/transfer/recover.js';
import type { Problem } from '../../edi/x12/problem.js';
import { orderStatuses, type OrderMachineName } from '../../machines/catalog.js';
import { registrationStatuses } from '../../machines/registration.js';
import { deadlineKindNames, outcomes, owners, type Deadline } from '../../rules/deadlines/deadline.js';
import type { ScorecardRow } from '../../rules/deadlines/scorecard.js';
import { cares, type OrderException } from '../../rules/exceptions/exception.js';
import { exceptionKindNames, severities } from '../../rules/exceptions/kinds.js';
import type { HistoryEntry } from '../../rules/family/history.js';
import type { Order } from '../../rules/orders/order.js';
import { powers } from '../../rules/premise/power.js';
import type { PremiseSummary } from '../../rules/premise/premise.js';
import { registrationKinds } from '../../rules/registrations/entries.js';
import type { Registration } from '../../rules/registrations/registration.js';

// These describe the answers, and check nothing. The compiler holds each to the library's own type.

const text = z.string();
const orNull = text.nullable();
const date = z.iso.date();
const time = z.iso.datetime({ offset: true });
const count = z.int();
/** Lists of kinds, statuses and types grow, so a client must not be generated to refuse a new one. */
const growing = <Name extends string>(names: readonly Name[]): z.ZodType<Name> =>
  text.meta({ examples: [...names] }) as unknown as z.ZodType<Name>;
const reasons = z.array(z.object({ code: text, text: orNull }));

const problem = z
  .object({
    severity: z.enum(['error', 'warning']),
    code: text,
    message: text,
    file: orNull,
    segment: count.nullable(),
    element: text.optional(),
    set: text.optional(),
    field: text.optional(),
  })
  .meta({ id: 'Problem' }) satisfies z.ZodType<Problem>;
const problems = z.array(problem);

const exception = z
  .object({
    id: text,
    kind: growing(exceptionKindNames),
    severity: z.enum(severities),
    esiId: orNull,
    reference: orNull,
    since: time,
    dueAt: time.nullable(),
    message: text,
    account: orNull,
    remarks: text.optional(),
    care: z.enum(cares).optional(),
    inHand: z.object({ by: orNull, note: text, since: time, until: time }).optional(),
  })
  .meta({ id: 'Exception' }) satisfies z.ZodType<OrderException>;

const order = z
  .object({
    reference: text,
    purpose: text,
    esiId: text,
    status: growing(orderStatuses),
    requestedDate: date.nullable(),
    completedAt: time.nullable(),
    overdue: z.boolean(),
    nextWorkDate: date.nullable(),
    reasons,
    date,
    completedDate: date.nullable(),
    answeredOn: date.nullable(),
    retailer: text,
    tdsp: orNull,
    tdspName: orNull,
    cites: orNull,
    serviceOrderNumber: orNull,
    inOutbox: z.boolean(),
    account: orNull,
    machine: growing<OrderMachineName>(['nonPayDisconnect', 'nonPayReconnect', 'fieldOrder', 'switchHold']),
    state: text,
  })
  .meta({ id: 'Order' }) satisfies z.ZodType<Order>;

const line = z.object({
  serial: count.optional(),
  date,
  at: time.nullable(),
  type: text,
  reference: orNull,
  summary: text,
  edi: text.optional(),
}) satisfies z.ZodType<HistoryEntry>;
const details = { history: z.array(line), exceptions: z.array(exception) };
const objects = z.array(z.looseObject({}));

const premise = z
  .object({
    esiId: text,
    power: z.enum(powers),
    powerOwed: z.boolean(),
    since: time.nullable(),
    owedSince: time.nullable(),
    powerDueAt: time.nullable(),
    disconnected: z.boolean(),
    switchHold: z.boolean().nullable(),
    account: orNull,
    care: z.enum(cares).optional(),
  })
  .meta({ id: 'Premise' }) satisfies z.ZodType<PremiseSummary>;

const deadline = z
  .object({
    esiId: text,
    kind: growing(deadlineKindNames),
    duty: text,
    owner: z.enum(owners),
    tdsp: orNull,
    tdspName: orNull,
    reference: orNull,
    since: time,
    dueAt: time,
    endedAt: time.nullable(),
    outcome: growing(outcomes),
    assumed: z.boolean(),
    minutes: count.nullable(),
  })
  .meta({ id: 'Deadline' }) satisfies z.ZodType<Deadline>;

const registration = z.object({
  reference: text,
  kind: growing(registrationKinds),
  esiId: text,
  status: growing(registrationStatuses),
  requestedDate: date.nullable(),
  scheduledDate: date.nullable(),
  effectiveDate: date.nullable(),
  reasons,
  date,
  retailer: orNull,
  state: text,
}) satisfies z.ZodType<Registration>;

const invoice = z.looseObject({
  number: text,
  esiId: orNull,
  date,
  dueDate: date.nullable(),
  rejectBy: date,
  status: text,
  totalCents: count.nullable(),
  atStakeCents: count,
  findings: z.array(z.looseObject({ kind: text, message: text, amountCents: count.nullable() })),
});

const ingested = z
  .object({ applied: count, duplicate: count, parked: count, refused: count, skipped: count, problems })
  .meta({ id: 'IngestReport' }) satisfies z.ZodType<IngestReport>;
const requested = z
  .object({
    outcome: z.enum(['queued', 'duplicate', 'refused']),
    reference: orNull,
    problems,
    status: growing(orderStatuses).optional(),
    preview: z.looseObject({}).optional(),
  })
  .meta({ id: 'RequestResult' });
const withdrawals = z.array(z.object({ reference: text, esiId: text, reason: text }));

export const answers = {
  error: z.object({ code: text, message: text }).meta({ id: 'Error' }),
  noted: z
    .object({
      outcome: z.enum(['recorded', 'duplicate', 'refused']),
      id: orNull,
      problems,
      queued: z.array(z.object({ purpose: text, reference: text })).optional(),
    })
    .meta({ id: 'NoteResult' }),
  requested,
  ingested,
  cleared: z.object({ disconnect: requested, reconnect: requested }),
  resolved: z.object({ resolved: count }),
  order: order.extend({ ...details, path: objects, charges: objects }),
  premise: premise.extend({
    ...details,
    orders: z.array(order),
    pairs: objects,
    cuts: z.array(
      z.object({ cause: text, reference: text, since: time.nullable(), why: text, endsWith: text }),
    ),
    holds: z.array(z.object({ hold: orNull, since: time.nullable() })),
    protections: z.array(z.object({ reason: text, from: time, until: date.nullable() })),
    specialNeeds: z.boolean(),
    prepaid: z.boolean(),
  }),
  scorecard: z.array(
    deadline.pick({ kind: true, owner: true, tdsp: true, tdspName: true }).extend({
      period: date.nullable(),
      ...{
        met: count,
        missed: count,
        open: count,
        lapsed: count,
        failed: count,
        unknown: count,
        assumed: count,
      },
      medianMinutes: z.number().nullable(),
      p95Minutes: count.nullable(),
    }) satisfies z.ZodType<ScorecardRow>,
  ),
  story: z.looseObject({
    premise,
    events: z.array(
      line.extend({
        order: orNull,
        customer: count,
        learntAt: time.nullable(),
        by: orNull,
        file: orNull,
        assumed: z.boolean().optional(),
      }),
    ),
    deadlines: z.array(deadline.extend({ assumedTimes: z.array(z.enum(['since', 'endedAt'])).optional() })),
    customer: count.nullable(),
    customers: count,
  }),
  counts: z.array(z.object({ date, status: text, count })),
  change: z.looseObject({
    cursor: count,
    at: time,
    type: text,
    esiId: orNull,
    cause: z.object({ type: text, reference: orNull }),
    backfill: z.boolean(),
    // Which of these it has depends on its type.
    reference: text.optional(),
    purpose: text.optional(),
    account: orNull.optional(),
    reasonCodes: z.array(text).optional(),
    from: orNull.optional(),
    to: orNull.optional(),
    disconnected: z.boolean().optional(),
    switchHold: z.boolean().nullish(),
    event: text.optional(),
    exception: exception.optional(),
  }),
  status: z.looseObject({ healthy: z.boolean(), problems: z.array(z.object({ code: text, message: text })) }),
  claim: z.object({
    interchanges: z.array(
      z.object({
        id: count,
        name: text,
        sender: text,
        partner: text,
        controlNumber: count,
        edi: text,
        references: z.array(text),
      }),
    ),
    withdrawn: withdrawals,
    heldBack: withdrawals.optional(),
    voided: z.array(text).optional(),
  }) satisfies z.ZodType<OutboxClaim>,
  withdrawn: z.array(z.object({ reference: text, outcome: z.enum(['withdrawn', 'refused']), problems })),
  weather: z.object({ recorded: count, duplicate: count, problems }),
  confirmed: z.object({ confirmed: z.boolean() }),
  ticked: z.object({ changes: count }),
  rebuilt: z.object({ entries: count, orders: count, changes: count }) satisfies z.ZodType<RebuildReport>,
  transferred: z.object({
    entries: count,
    changes: count,
    waiting: count,
  }) satisfies z.ZodType<TransferReport>,
  recovered: z.object({
    ingested,
    sent: z.array(text),
    heldBack: withdrawals,
    withdrawn: withdrawals,
    acknowledgements: count,
    nextControlNumber: count,
  }) satisfies z.ZodType<RecoveryReport>,
  nothing: z.object({}),
};

export const listItems = {
  orders: order,
  registrations: registration,
  premises: premise,
  exceptions: exception,
  deadlines: deadline,
  invoices: invoice,
  moratoriums: z.object({
    id: text,
    county: text,
    from: text,
    to: text,
    source: z.enum(['alert', 'notice', 'recorded']),
  }),
  outbox: z.object({
    stage: z.enum(['queued', 'claimed']),
    reference: orNull,
    purpose: orNull,
    esiId: orNull,
    partner: text,
    queuedAt: time.nullable(),
  }) satisfies z.ZodType<OutboxItem>,
} satisfies Record<keyof Lists, z.ZodType>;

export const pageSchema = (item: z.ZodType): z.ZodType =>
  z.object({
    items: z.array(item),
    next: orNull.describe('Give it as "after" for the following page. Null on the last.'),
    upgrading: z.literal(true).optional().describe('Some items may be as the earlier release had them.'),
  });
