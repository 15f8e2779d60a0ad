import { requestFieldNames, type RequestFields } from '../../rules/requests/request-fields.js';
import { lookUp } from '../../market/purposes.js';

export type FieldName = keyof RequestFields;

export const letters = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, '');

const otherNames: Partial<Record<FieldName, string[]>> = {
  purpose: ['purposecode'],
  esiId: ['esi', 'esid'],
  requestedDate: ['requestdate', 'daterequested'],
  customerName: ['customer', 'name'],
  address: ['serviceaddress', 'streetaddress', 'street'],
  zip: ['zipcode', 'postalcode'],
  contactName: ['contact'],
  phone: ['phonenumber', 'telephone', 'contactphone'],
  specialNeeds: ['criticalcare', 'lifesupport'],
  fridayAuthorized: ['friday', 'fridayauthorization'],
  meter: ['meternumber'],
  comments: ['comment'],
};

/** The field that a heading names, whatever its case and spacing. */
export const fieldNamed = (heading: string): FieldName | undefined =>
  requestFieldNames.find((name) => letters(name) === letters(heading));

/** The field that a heading is another word for. */
export const fieldAlsoCalled = (heading: string): FieldName | undefined =>
  requestFieldNames.find((name) => otherNames[name]?.includes(letters(heading)));

const months = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const dateForms = [
  /^(?<year>\d{4})[-/.]?(?<month>\d\d)[-/.]?(?<day>\d\d)$/,
  /^(?<month>\d\d?)[-/.](?<day>\d\d?)[-/.](?<year>\d{4}|\d\d)$/,
  /^(?<month>[a-z]{3})[a-z]*\.? (?<day>\d\d?),? (?<year>\d{4})$/,
  /^(?<day>\d\d?)[- ](?<month>[a-z]{3})[- ](?<year>\d{4}|\d\d)$/,
];

/** A date as it is written in the US, month first. A spreadsheet may add a time of day. */
function toDate(text: string): string {
  const date = text.toLowerCase().replace(/[ t]\d\d?:\d\d(:\d\d)?( ?[ap]m)?$/, '');
  const { year, month = '', day = '' } = dateForms.map((form) => form.exec(date)?.groups).find(Boolean) ?? {};
  const number = months.indexOf(month) + 1 || Number(month);
  return year && number <= 12
    ? `${year.padStart(4, '20')}-${String(number).padStart(2, '0')}-${day.padStart(2, '0')}`
    : text;
}

const flags = {
  y: true,
  yes: true,
  true: true,
  t: true,
  1: true,
  n: false,
  no: false,
  false: false,
  f: false,
  0: false,
};
const toFlag = (text: string): unknown => lookUp(flags, text.toLowerCase()) ?? text;

const readers: Partial<Record<FieldName, (text: string) => unknown>> = {
  requestedDate: toDate,
  fridayAuthorized: toFlag,
  specialNeeds: toFlag,
  confirmed: toFlag,
  action: (text) => text.toLowerCase(),
  priority: (text) => (letters(text) === 'sameday' ? 'sameDay' : text.toLowerCase()),
};

/** A cell as the book takes it. One that cannot be read is passed on as it is, for the book to refuse. */
export function valueOf(field: string, cell: string): unknown {
  // Both marks are ways of telling a spreadsheet that digits are text.
  const text = cell.trim().replace(/^="(.*)"$|^'([A-Z0-9]+)$/, '$1$2');
  return lookUp(readers, field)?.(text) ?? text;
}
