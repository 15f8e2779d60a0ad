import { plainProblem, quote } from '../../edi/x12/problem.js';
import { centralDate, parseInstant } from '../../market/central-time.js';
import { countyWithFips } from '../../market/counties.js';
import { day, laterDate } from '../../market/dates.js';
import { mostDays, type Reading } from './reading.js';

/** A watch is not an advisory. A warning stands in an advisory's place, so we count it as one. */
const heatEvents = ['heat advisory', 'extreme heat warning', 'excessive heat warning'];
const texas = '048';

type Fields = Record<string, unknown>;

const fieldsOf = (value: unknown): Fields => Object(value) as Fields;
const textsIn = (value: unknown): string[] => (Array.isArray(value) ? value.map(String) : []);
const instantIn = (value: unknown): number | null => (typeof value === 'string' ? parseInstant(value) : null);

/** Its `messageType` may still say Alert. An upgrade cancels one alert and starts another, and so counts. */
function isCancellation({ messageType, parameters, urgency, response }: Fields): boolean {
  const codes = textsIn(fieldsOf(parameters).VTEC);
  if (codes.length > 0) return codes.every((code) => code.includes('.CAN.'));
  return messageType === 'Cancel' || (urgency === 'Past' && response === 'AllClear');
}

function readAlert(alert: Fields, number: number, { moratoriums, problems }: Reading): void {
  const { event, status = 'Actual', geocode, onset, effective, ends, expires } = alert;
  if (!heatEvents.includes(String(event).toLowerCase()) || status !== 'Actual' || isCancellation(alert)) {
    return;
  }
  const refuse = (code: string, cause: string): void =>
    void problems.push(
      plainProblem(
        'error',
        code,
        `Alert ${number}, a ${String(event)}, ${cause} Record its moratorium by hand.`,
      ),
    );
  const all = textsIn(fieldsOf(geocode).SAME);
  const codes = all.filter((code) => code.startsWith(texas));
  const [from, to] = [instantIn(onset ?? effective), instantIn(ends ?? expires)];
  if (all.length === 0) return refuse('unknownCounty', 'names no county in geocode.SAME.');
  if (codes.length === 0) return;
  if (from === null || to === null || to - from > mostDays * day) {
    return refuse('unreadableWeather', 'has no start and end that can be read.');
  }
  for (const code of codes) {
    const county = countyWithFips(code.slice(1));
    // One that ends at midnight is not in effect on the next day.
    if (county) {
      moratoriums.push({
        county,
        from: centralDate(from),
        to: laterDate(centralDate(from), centralDate(to - 1)),
        cause: 'heat',
      });
    } else refuse('unknownCounty', `names ${quote(code)}, which is no Texas county's code.`);
  }
}

/** The alerts in one of the weather service's answers. Null if it is none. */
export function alertsIn(json: unknown): Fields[] | null {
  const { features, '@graph': graph, properties } = fieldsOf(json);
  const list = features ?? graph ?? (fieldsOf(properties).event === undefined ? null : [json]);
  return Array.isArray(list) ? list.map((one) => fieldsOf(fieldsOf(one).properties ?? one)) : null;
}

/** Reads the weather service's GeoJSON. */
export function readAlerts(text: string): Reading {
  const reading: Reading = { moratoriums: [], problems: [] };
  let alerts: Fields[] | null;
  try {
    alerts = alertsIn(JSON.parse(text));
  } catch {
    alerts = null;
  }
  alerts?.forEach((alert, index) => readAlert(alert, index + 1, reading));
  const cause =
    "It is not a whole list of the weather service's alerts. It may be cut short, or be an error. Fetch it again.";
  return alerts
    ? reading
    : { moratoriums: [], problems: [plainProblem('error', 'unreadableWeather', cause)] };
}
