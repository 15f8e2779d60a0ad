import * as z from 'zod';
import type { Reason } from '../../edi/messages.js';
import { registrationStatuses, type RegistrationStatus } from '../../machines/registration.js';
import type { Listing } from '../family/listing.js';
import type { RecordKind } from '../family/record.js';
import { keys } from '../journal/keys.js';
import { rankOf } from '../journal/rank.js';
import { registrationKinds, type RegistrationKind } from './entries.js';
import type { RegistrationRun } from './registration-run.js';

/** A move-in, a switch or a move-out: its first 814, and all that followed from it. */
export interface Registration {
  /** The first request's BGN02. For a loss or a CSA gain, that was another retailer's. */
  reference: string;
  kind: RegistrationKind;
  esiId: string;
  status: RegistrationStatus;
  /** As last changed. */
  requestedDate: string | null;
  scheduledDate: string | null;
  /** The date of the meter read. The change counts from the start of that day. */
  effectiveDate: string | null;
  /** Why it was rejected, unexecutable or cancelled, or which permit it needs. */
  reasons: Reason[];
  /** The date of its first 814. */
  date: string;
  /** Our DUNS, as that 814 gives it. */
  retailer: string | null;
  /** The machine's state, such as `cancelled.byErcot`. */
  state: string;
}

/** Which registrations to list. */
export interface RegistrationFilter {
  esiId?: string;
  kind?: RegistrationKind;
  status?: RegistrationStatus;
}

export function registrationOf(run: RegistrationRun): Registration {
  const { reference, kind, status, requestedDate, scheduledDate, effectiveDate, reasons, retailer } = run;
  const { esiId, date } = run.opening.content;
  return {
    reference,
    kind,
    esiId,
    status,
    requestedDate,
    scheduledDate,
    effectiveDate,
    reasons,
    date,
    retailer,
    state: run.state.path,
  };
}

export const rankOfRegistration = ({ date, reference, esiId, kind }: Registration): string =>
  rankOf(date, reference, esiId, kind);

export const registrationKind: RecordKind<Registration> = {
  name: 'registration',
  index: ({ esiId, status, kind }) => ({
    ownerKey: keys.premise(esiId),
    esiId,
    status,
    purpose: kind,
  }),
  rank: rankOfRegistration,
  changes(before, after) {
    const [known, from, to] = [after ?? before, before?.status ?? null, after?.status ?? null];
    if (!known || from === to) return [];
    const { esiId, reference, kind } = known;
    return [{ type: 'registration', esiId, reference, kind, from, to }];
  },
};

const text = z.string('must be text').optional();

export const registrationListing: Listing<RegistrationFilter, Registration, Registration> = {
  kind: registrationKind,
  filter: z.strictObject({ esiId: text, kind: text, status: text }),
  choices: { kind: registrationKinds, status: registrationStatuses },
  indexed: ({ kind, status }) => ({ status, purpose: kind }),
  present: (_, registration) => registration,
};
