import type { Problem } from '../../edi/x12/problem.js';
import type { OrderStatus } from '../../machines/catalog.js';
import type { DisconnectLocation } from '../../market/codes.js';
import type { HoldKind, PurposeCode } from '../../market/purposes.js';
import type { Priority } from '../../market/tdsps.js';
import type { OverrulableCode } from '../guards/objection.js';
import type { Attribution } from '../input/attribution.js';

/** Who and where the customer is. */
export interface CustomerDetails {
  customerName: string;
  address: string;
  city: string;
  state: string;
  zip: string;
  contactName: string;
  phone: string;
}

/** What any request may say. */
export interface RequestOptions {
  /** The TDSP's DUNS or name. It follows from the ESI ID unless given. */
  tdsp?: string;
  county?: string;
  specialNeeds?: boolean;
  priority?: Priority;
  meter?: string;
  device?: string;
  comments?: string;
  /** The BGN02 to use. A random one unless given. */
  newReference?: string;
  /** Makes a retry safe: a second request with the same key is a `duplicate`. */
  idempotencyKey?: string;
  /** Your own label for the customer. It is kept and shown, and never sent. */
  account?: string;
}

/** What every original but a reconnect must say. */
export interface WorkRequest extends CustomerDetails, RequestOptions {
  action?: 'original';
  esiId: string;
  /** `YYYY-MM-DD`. */
  requestedDate: string;
  /** The problems that a person has weighed and overrules. `true` overrules all that can be. */
  confirmed?: boolean | readonly OverrulableCode[];
}

/** A disconnect for non-payment or for unpaid tampering charges. */
export interface NonPayDisconnectRequest extends WorkRequest {
  purpose: 'DC001' | 'DC005';
  /** Whether it may be worked on a Friday. Unless given, whether the retailer is staffed on weekends. */
  fridayAuthorized?: boolean;
  /** The date of the customer's disconnection notice. It is refused until the notice has run out. */
  noticeIssuedOn?: string;
  /** At the meter unless given. */
  location?: DisconnectLocation;
}

/** A purpose code for a reconnect. */
export type ReconnectPurpose = 'RC001' | 'RC002' | 'RC003' | 'RC004' | 'RC005';

/** Any other original. DC003 needs its meter, and ME010 its comments. */
export type FieldRequest = WorkRequest & { fridayAuthorized?: never; location?: never } & (
    | { purpose: Exclude<PurposeCode, 'DC001' | 'DC005' | 'DC003' | 'ME010' | ReconnectPurpose> }
    | { purpose: 'DC003'; meter: string }
    | { purpose: 'ME010'; comments: string }
  );

/** What a reconnect may say. Whatever it leaves out comes from its disconnect. */
export interface ReconnectDetails extends Partial<CustomerDetails>, RequestOptions {
  action?: 'original';
  esiId: string;
  /** Today unless given. A past date becomes today. */
  requestedDate?: string;
  /** The disconnect's BGN02, for one that the book does not have or to choose among several. */
  reference?: string;
}

/** A reconnect. RC004 needs comments on what was done about access to the meter. */
export type ReconnectRequest = ReconnectDetails &
  ({ purpose: Exclude<ReconnectPurpose, 'RC004'> } | { purpose: 'RC004'; comments: string });

/** A request to remove a switch hold. Whatever it leaves out comes from the customer's last order. */
export interface HoldRemoval extends Partial<CustomerDetails>, RequestOptions {
  esiId: string;
  /** Unless given, the one whose removal is due, or else the only one that is on. */
  hold?: HoldKind;
}

/** A change to a pending order. Whatever it leaves out stays as it is. */
export interface ChangeRequest extends Partial<CustomerDetails>, Omit<RequestOptions, 'tdsp' | 'county'> {
  action: 'change';
  /** The original's BGN02. */
  reference: string;
  purpose?: Exclude<PurposeCode, 'DC001' | 'DC005' | 'RC001' | 'RC005'>;
  esiId?: string;
  requestedDate?: string;
}

/** A cancel of a pending order. A non-pay disconnect is stopped by a reconnect instead. */
export interface CancelRequest extends Pick<
  RequestOptions,
  'comments' | 'newReference' | 'idempotencyKey' | 'account'
> {
  action: 'cancel';
  /** The original's BGN02. */
  reference: string;
  purpose?: Exclude<PurposeCode, 'DC001' | 'DC005'>;
  esiId?: string;
}

/** Anything that can be asked of a TDSP. */
export type ServiceRequest =
  NonPayDisconnectRequest | FieldRequest | ReconnectRequest | ChangeRequest | CancelRequest;

/** What the book made of a reconnect's fields. */
export interface ReconnectPreview {
  purpose: string;
  /** The disconnect's BGN02, if the purpose code cites one. */
  cites: string | null;
  priority: Priority;
  requestedDate: string | null;
  /** The TDSP's name. */
  tdsp: string;
  customerName: string | null;
  address: string | null;
  phone: string | null;
}

/** What came of a request. A refusal stores nothing, and its problems say what to do instead. */
export type RequestResult =
  | {
      outcome: 'queued' | 'duplicate';
      reference: string;
      problems: Problem[];
      /** For a `duplicate`, where the order stands now. If it has failed, ask again under a new key. */
      status?: OrderStatus;
      /** In a dry run of `reconnect`, what it would send. */
      preview?: ReconnectPreview;
    }
  | { outcome: 'refused'; reference: null; problems: Problem[] };

/** How to take requests. */
export interface SubmitOptions extends Attribution {
  /** Checks them, and stores nothing. */
  dryRun?: boolean;
}
