import { cached } from '../../market/dates.js';
import type { RequestFields } from '../../rules/requests/request-fields.js';
import type { HealthHeading } from './health-headings.js';

export type FieldName = keyof RequestFields;

/** A column of CSV, or a key of JSON. */
export interface Column<Field extends string = string> {
  heading: string;
  field: Field | undefined;
  health: HealthHeading | undefined;
  /** The field that this column and another have an equal claim to. Neither is read. */
  contested: Field | undefined;
  /** Whether its heading could well mean something else, as "Type" could. */
  isLoose: boolean;
  /** The time zone that its heading names. */
  zone?: string;
  /** Its heading without that. */
  name?: string;
  /** What it adds to the dates of another column. */
  part?: 'time' | 'zone';
}

export const isRead = ({ field, health, part }: Column): boolean => (field ?? health ?? part) !== undefined;

/** Far above real use. Each heading is held against the others, so there must be some limit. */
export const mostColumns = 500;

export const letters = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, '');

export type Names<Field extends string = FieldName> = Partial<Record<Field, RegExp>>;

export const closeNames: Names = {
  purpose: /^purposecode$/,
  esiId: /^(esi|esid)$/,
  requestedDate: /^(requestdate|daterequested)$/,
  customerName: /^(customer|name)$/,
  address: /^(serviceaddress|streetaddress|street)$/,
  zip: /^(zipcode|postalcode)$/,
  contactName: /^contact$/,
  phone: /^(phonenumber|telephone|contactphone)$/,
  specialNeeds: /^(criticalcare|lifesupport)$/,
  fridayAuthorized: /^(friday|fridayauthorization)$/,
  meter: /^meternumber$/,
  comments: /^comment$/,
  account: /^(account|acct)(number|num|nbr|no|id)?$/,
};

const number = '(number|num|nbr|no)';
const site = '(service|svc|premises?|site)';
export const whole = (...patterns: string[]): RegExp => new RegExp(`^(${patterns.join('|')})$`);

/** This is the day to do the work only in a disconnect's row. In any other, it is history. */
export const disconnectDate = /^(disconnect(ion)?|disco?|dnp)(date|dt)$/;

/**
 * No name here could as well mean something else, as "date" or "notes" could.
 * A field that overrules a guard or picks an order has no other name.
 */
export const looseNames: Names = {
  purpose: whole('purposecd', '(request|order|serviceorder)(purpose|purposecode|type)'),
  esiId: whole(`${site}?esi(i?d)?${number}?`, 'electricserviceid(entifier)?'),
  requestedDate: whole(
    '(req|requested|requested(service|work)|work|scheduled)(date|dt)',
    'requestdt',
    disconnectDate.source,
  ),
  noticeIssuedOn: whole(
    '(disconnect(ion)?|dnp)?notice((issued?|sent|mailed)?(date|dt)|(issued|sent|mailed)on)',
    'date(of)?(disconnect(ion)?)?notice(issued|sent|mailed)?',
  ),
  customerName: whole('(cust|account|acct|full|customerfull)(name|nm)', 'accountholder(name)?'),
  address: whole(`(${site}|street)?addr(ess)?((line)?1)?`, `${site}street`),
  city: whole(`${site}(address)?city`, 'cityname', 'town'),
  state: whole(`${site}(address)?state`, 'statecode'),
  zip: whole(`(${site}(address)?)?(zip|postal|post)(code|cd)?`, 'zip(5|4|plus4)'),
  county: whole(`${site}county`, 'countyname'),
  contactName: whole('contact(person|nm)', '(site|customer)contactname'),
  phone: whole(
    `(contact|customer|cust|primary|home|cell|mobile)?(tele)?phone${number}?`,
    `(tel|mobile|contact)${number}`,
    'tel',
    'mobile',
  ),
  tdsp: whole('(tdsp|tdu)(name|duns)?'),
  fridayAuthorized: whole('fridayauth'),
  meter: whole(`(meter|mtr)(${number}|id|serial${number}?)`),
  device: whole(`device(${number}|id)`),
  comments: whole('remarks?', '(special|field)instructions', '(order|tdsp|field)(comments?|notes)'),
};

const loose = 2;

type Claim<Field> = { field: Field; rank: number } | undefined;

/** Finds the field that a heading names, whatever its case and spacing. The lower the rank, the surer it is. */
export const claimFinder = <Field extends string>(
  fields: readonly Field[],
  close: Names<Field>,
  loosely: Names<Field>,
): ((heading: string) => Claim<Field>) =>
  // JSON repeats its keys in every row.
  cached((heading: string) => {
    const name = letters(heading);
    const byRank = [
      fields.find((field) => field.toLowerCase() === name),
      ...[close, loosely].map((names) => fields.find((field) => names[field]?.test(name))),
    ];
    const rank = byRank.findIndex(Boolean);
    const field = byRank[rank];
    return field && { field, rank };
  });

/** What each heading means. Of several names for one field, the surest is taken. */
export function columnsBy<Field extends string>(
  headings: readonly string[],
  claimOf: (heading: string) => Claim<Field>,
  healthOf: (heading: string, field: Field | undefined) => HealthHeading | undefined = () => undefined,
): Column<Field>[] {
  const claims = headings.map((heading) => claimOf(heading));
  const ranksOf = cached((field: Field) =>
    claims.flatMap((claim) => (claim?.field === field ? claim.rank : [])).sort(),
  );
  return headings.map((heading, index) => {
    const claim = claims[index];
    const ranks = claim ? ranksOf(claim.field) : [];
    const field = claim?.rank === ranks[0] ? claim?.field : undefined;
    const isContested = claim?.rank === loose && ranks.length > 1;
    return {
      heading,
      field: isContested ? undefined : field,
      health: healthOf(heading, claim?.field),
      contested: isContested ? field : undefined,
      isLoose: claim?.rank === loose,
    };
  });
}
