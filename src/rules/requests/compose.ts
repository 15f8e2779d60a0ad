import type { Customer, OrderRequest, Party } from '../../edi/messages.js';
import { foldToX12 } from '../../edi/x12/characters.js';
import { quote } from '../../edi/x12/problem.js';
import type { Delimiters } from '../../edi/x12/types.js';
import { withoutDelimiters } from '../../edi/x12/write.js';
import type { IsoDate } from '../../market/dates.js';
import type { Market, Tdsp } from '../../market/market.js';
import { isNonPayDisconnect, needsComments, needsLocation, needsMeter } from '../../market/purposes.js';
import { isDuns, type Priority } from '../../market/tdsps.js';
import type { Retailer } from '../settings.js';
import type { RequestFields, RequestProblems } from './request-fields.js';

/** What a request is, once its chain has been looked up. */
export interface Plan {
  action: OrderRequest['action'];
  purpose: string;
  esiId: string;
  cites: string | null;
  requestedDate: IsoDate | null;
  /** An earlier request, from which this one takes what it does not say. */
  basis: Partial<OrderRequest>;
  priority?: Priority;
  /** The disconnect that a reconnect is for, where its code cites none. */
  undoes?: string;
}

export interface Sender {
  market: Market;
  retailer: Retailer;
  delimiters: Delimiters;
  today: IsoDate;
}

const lineLength = 55;

function chooseTdsp(
  { market }: Sender,
  given: string | undefined,
  plan: Plan,
  problems: RequestProblems,
): Tdsp | null {
  const serving = market.tdspServing(plan.esiId);
  if (given === undefined || plan.action !== 'original') {
    const tdsp = plan.basis.tdsp ? market.tdsp(plan.basis.tdsp.duns) : serving;
    return (
      tdsp ??
      problems.refuse(
        'tdspUnknown',
        `No TDSP that we know has ESI IDs like ${plan.esiId}. Check it, or give the TDSP's DUNS.`,
        'tdsp',
      )
    );
  }
  // A spreadsheet drops the leading zeros of a DUNS number.
  const stripped = market.tdsps.find(({ duns }) => duns.replace(/^0+/, '') === given);
  const tdsp = stripped ?? (isDuns(given) ? market.tdsp(given) : market.tdspNamed(given));
  if (!tdsp) {
    return problems.refuse(
      'tdspUnknown',
      `${quote(given)} is no DUNS number, and none of ${market.tdsps.map(({ name }) => name).join(', ')}.`,
      'tdsp',
    );
  }
  if (serving && serving !== tdsp) {
    problems.warn(
      'tdspMismatch',
      `It goes to ${tdsp.name} as asked, but the ESI ID looks like one of ${serving.name}'s.`,
      'tdsp',
    );
  }
  return tdsp;
}

function priorityCode(tdsp: Tdsp, priority: Priority, problems: RequestProblems): string | null {
  const code = tdsp.priorities[priority];
  if (code === undefined) {
    problems.warn(
      'priorityUnavailable',
      `${tdsp.name} has no ${priority} priority, so this goes as standard.`,
      'priority',
    );
  }
  return code ?? tdsp.priorities.standard ?? null;
}

/** Only a reconnect's date can be left to the book. */
export function requireDate(
  purpose: string,
  date: IsoDate | null | undefined,
  problems: RequestProblems,
): void {
  if (!date) problems.refuse('missingField', `is required for ${purpose}.`, 'requestedDate');
}

/** Builds the 650_01, in characters that X12 can carry. Its problems name fields and never quote a customer. */
export function compose(
  sender: Sender,
  fields: RequestFields,
  plan: Plan,
  reference: string,
  problems: RequestProblems,
): OrderRequest | null {
  const clean = (field: string, value: string | null | undefined, longest: number): string | null => {
    if (value === null || value === undefined) return null;
    const folded = foldToX12(value);
    const text = withoutDelimiters(folded.text, sender.delimiters);
    if (folded.lostCharacters) {
      problems.warn('characterReplaced', 'A character that X12 cannot carry became a space.', field);
    }
    if (text !== folded.text) {
      problems.warn('delimiterReplaced', 'An EDI delimiter in it became a space.', field);
    }
    if (text.trim().length > longest) {
      problems.warn('shortened', `It was cut to the ${longest} characters that X12 allows.`, field);
    }
    return text.trim().slice(0, longest).trimEnd() || null;
  };
  const { action, purpose, basis } = plan;
  const known = basis.customer;
  const required = (
    field: keyof RequestFields,
    given: string | undefined,
    earlier: string | null | undefined,
    longest: number,
  ): string | null => {
    const value = clean(field, given ?? earlier, longest);
    // What the TDSP once accepted, with its gaps, must not hold up a reconnect or a cancel.
    const isExcused = given === undefined && (known || action !== 'original');
    if (!isExcused && !/[A-Z0-9]/.test(value ?? '')) {
      problems.refuse(
        'missingField',
        given
          ? 'has no letters or digits that X12 can carry. Write it in Latin letters.'
          : `is required for ${purpose}.`,
        field,
      );
    }
    return value;
  };

  const address = required('address', fields.address, known?.address.join(' '), 2 * lineLength) ?? '';
  const customer: Customer = {
    name: required('customerName', fields.customerName, known?.name, 60),
    additionalNames: fields.customerName
      ? []
      : (known?.additionalNames ?? []).flatMap((name) => clean('customerName', name, 60) ?? []),
    address: [address.slice(0, lineLength).trim(), address.slice(lineLength).trim()].filter(Boolean),
    city: required('city', fields.city, known?.city, 30),
    state: required('state', fields.state, known?.state, 2),
    zip: required('zip', fields.zip, known?.zip, 15),
    contactName: required('contactName', fields.contactName, known?.contactName, 60),
    phones: [
      required('phone', fields.phone, known?.phones[0], 80),
      fields.phone ? null : clean('phone', known?.phones[1], 80),
    ].filter((phone) => phone !== null),
  };
  const comments = clean('comments', fields.comments ?? basis.comments, 4096);
  const meter = clean('meter', fields.meter ?? basis.meter, 30);
  if (action !== 'cancel' && needsComments(purpose) && comments === null) {
    problems.refuse(
      'missingField',
      `are required for ${purpose}: say ${purpose === 'RC004' ? 'what was done about access to the meter' : 'what the upgrade is'}.`,
      'comments',
    );
  }
  if (action !== 'cancel' && needsMeter(purpose) && meter === null) {
    problems.refuse('missingField', `is required for ${purpose}: say which one to remove.`, 'meter');
  }
  const isNonPay = isNonPayDisconnect(purpose);
  for (const field of ['fridayAuthorized', 'location', 'noticeIssuedOn'] as const) {
    if (!isNonPay && fields[field] !== undefined) {
      problems.warn('notApplicable', 'It applies to a non-pay disconnect only, and was left out.', field);
    }
  }

  if (fields.specialNeeds === false && basis.specialNeeds) {
    const remedy = 'If they have ended, record specialNeedsRemoved.';
    problems.warn(
      'specialNeedsKept',
      `The book knows of special needs, so this says Y. ${remedy}`,
      'specialNeeds',
    );
  }

  const tdsp = chooseTdsp(sender, fields.tdsp, plan, problems);
  if (!tdsp) return null;
  const party = (name: string, duns: string): Party => ({ name: clean('retailer', name, 60), duns });
  const priority = fields.priority ?? plan.priority;
  return {
    type: '650_01',
    reference,
    date: sender.today,
    time: null,
    action,
    cites: plan.cites,
    purpose,
    esiId: plan.esiId,
    retailer: party(sender.retailer.name, sender.retailer.duns),
    tdsp: party(tdsp.name, tdsp.duns),
    customer: customer.name === null ? null : customer,
    priority:
      priority || !basis.priority ? priorityCode(tdsp, priority ?? 'standard', problems) : basis.priority,
    specialNeeds: fields.specialNeeds === true || basis.specialNeeds === true,
    requestedDate: plan.requestedDate,
    notBefore: basis.notBefore ?? null,
    meter,
    device: clean('device', fields.device ?? basis.device, 30),
    location: isNonPay ? (fields.location ?? (needsLocation(purpose) ? 'MTR' : null)) : null,
    fridayAuthorized: isNonPay
      ? (fields.fridayAuthorized ?? sender.retailer.staffedOnWeekends ?? false)
      : null,
    callAhead: basis.callAhead ?? null,
    comments,
    otherSegments: [],
  };
}
