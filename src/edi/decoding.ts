import { isEsiId, isReference } from '../market/codes.js';
import type { IsoDate } from '../market/dates.js';
import type { Layout } from '../market/layout.js';
import { readDate, readTime, readYesNo, valueAt } from './elements.js';
import type { MessageHeader, Party } from './messages.js';
import { inCentralTime } from './time-zones.js';
import { placeOf } from './x12/open-set.js';
import { quote, type Problem } from './x12/problem.js';
import type { Segment, TransactionSet } from './x12/types.js';

/** The code of every problem that is a broken rule of the guides. */
export const ruleViolation = 'ruleViolation';

/** The code of an element that fails X12 syntax so badly that the set cannot be used. */
export const badElement = 'badElement';

/** The code of a warning that a set was not understood, and should be kept in case a setting is at fault. */
export const notUnderstood = 'notUnderstood';

/** A segment, and the element in it, that a problem is about. */
export type Place = readonly [segment: Segment | undefined, element?: number];

const mostProblems = 50;

/** One transaction set while it is being decoded: the parts that all of them share, and its problems. */
export class Decoding {
  readonly problems: Problem[] = [];
  readonly otherSegments: Segment[] = [];
  tdsp: Party | null = null;
  retailer: Party | null = null;
  esiId: string | null = null;
  isRefused = false;

  constructor(
    private readonly set: TransactionSet,
    readonly layout: Layout,
  ) {}

  /** Offers each segment but the first to `take`. One that it leaves is a party, the ESI ID, or unknown. */
  walk(
    first: Segment | undefined,
    take: (segment: Segment, tag: string, qualifier: string) => boolean,
  ): void {
    const { segments } = this.set;
    for (let index = 1; index < segments.length; index++) {
      const segment = segments[index] ?? [];
      const tag = segment[0] ?? '';
      if (segment === first || tag === 'SE') continue;
      const qualifier = segment[1]?.trim() ?? '';
      if (!take(segment, tag, qualifier) && !this.takeShared(segment, tag, qualifier)) {
        this.otherSegments.push(segment);
      }
    }
  }

  /** The set cannot be used. */
  refuse(place: Place, cause: string, code = 'unidentified'): null {
    this.isRefused = true;
    this.report('error', code, place, `${cause}. Ask the sender for a mended copy.`);
    return null;
  }

  /** The set may be sound, and our assumptions wrong. */
  setAside(place: Place, cause: string, setting?: keyof Layout): null {
    const remedy = setting
      ? `If layout.${setting} in the settings is wrong, correct it and rebuild`
      : 'Ask the sender for a mended copy';
    this.problems.length = Math.min(this.problems.length, mostProblems - 1);
    this.warn(notUnderstood, place, `${cause}, so this set changes nothing. ${remedy}.`);
    return null;
  }

  /** The set breaks a rule, and is used all the same. */
  violation(place: Place, message: string): void {
    this.report('warning', ruleViolation, place, message);
  }

  warn(code: string, place: Place, message: string): void {
    this.report('warning', code, place, message);
  }

  unknownCode(place: Place, what: string, code: string): void {
    this.warn(
      'unknownCode',
      place,
      `${what} ${quote(code)} is not one that we know. It is kept; check it against your guide.`,
    );
  }

  date(segment: Segment | undefined, index: number): IsoDate | null {
    return this.formatted(segment, index, readDate, 'date; it must be CCYYMMDD');
  }

  time(segment: Segment | undefined, index: number): string | null {
    return this.formatted(segment, index, readTime, 'time; it must be HHMM or HHMMSS');
  }

  /** A date and the time after it, in Central time, although the element after those may name another zone. */
  moment(segment: Segment, dateAt: number, date: IsoDate): { date: IsoDate; time: string | null } {
    const [time, zone] = [this.time(segment, dateAt + 1), valueAt(segment, dateAt + 2)];
    if (time === null || zone === null || date === '') return { date, time };
    const central = inCentralTime(date, time, zone);
    if (!central) {
      this.warn(
        'unknownCode',
        [segment, dateAt + 2],
        `Time zone ${quote(zone)} is not one that we know, so the time is taken as Central.`,
      );
    }
    return central ?? { date, time };
  }

  /** What a TDSP's REF says of special needs. Anything but Y or N is left for `otherSegments`. */
  specialNeedsIn(segment: Segment): boolean | null {
    const isIt = segment[0] === 'REF' && valueAt(segment, 1) === this.layout.specialNeeds;
    const value = isIt ? readYesNo(valueAt(segment, 2)?.toUpperCase() ?? null) : null;
    if (isIt && value === null) this.unknownCode([segment, 2], 'Special needs', segment[2] ?? '');
    return value;
  }

  /** The reference and date from the set's first segment, without which it cannot be placed. */
  header(first: Segment, referenceAt: number, dateAt: number): Pick<MessageHeader, 'reference' | 'date'> {
    const reference = valueAt(first, referenceAt) ?? '';
    const date = readDate(valueAt(first, dateAt) ?? '');
    const name = (index: number): string => `${first[0]}0${index}`;
    if (reference === '') {
      this.refuse(
        [first, referenceAt],
        `${name(referenceAt)} is empty, so the set has no reference`,
        badElement,
      );
    } else this.checkReference(first, referenceAt);
    if (date === null) {
      this.refuse(
        [first, dateAt],
        `${name(dateAt)} is ${quote(first[dateAt] ?? '')}, which is no CCYYMMDD date`,
        badElement,
      );
    }
    return { reference, date: date ?? '' };
  }

  checkReference(segment: Segment, index: number): void {
    const reference = valueAt(segment, index);
    if (reference === null || isReference(reference)) return;
    const rule = 'a reference has at most 30 characters, all A-Z or 0-9';
    this.violation([segment, index], `${segment[0]}0${index} is ${quote(reference)}, but ${rule}.`);
  }

  /** The TDSP, which must be named on anything that it sends. */
  sendingTdsp(first: Segment): Party | null {
    return (
      this.tdsp ?? this.refuse([first], 'There is no N1~8S with a DUNS number, so the sender is unknown')
    );
  }

  requiredEsiId(first: Segment): string | null {
    return this.esiId ?? this.refuse([first], 'There is no REF~Q5 with an ESI ID, so the premise is unknown');
  }

  private formatted(
    segment: Segment | undefined,
    index: number,
    read: (text: string) => string | null,
    expected: string,
  ): string | null {
    const text = valueAt(segment, index);
    const value = text === null ? null : read(text);
    if (text !== null && value === null) {
      this.violation([segment, index], `${quote(text)} is no ${expected}. It was left out.`);
    }
    return value;
  }

  private takeShared(segment: Segment, tag: string, qualifier: string): boolean {
    if (tag === 'N1' && (qualifier === '8S' || qualifier === 'SJ')) {
      const duns = valueAt(segment, 4);
      const role = qualifier === '8S' ? 'tdsp' : 'retailer';
      if (duns === null || this[role]) return false;
      this[role] = { name: valueAt(segment, 2), duns };
      return true;
    }
    return tag === 'REF' && qualifier === 'Q5' && this.takeEsiId(segment);
  }

  private takeEsiId(segment: Segment): boolean {
    const esiId = valueAt(segment, 3) ?? valueAt(segment, 2);
    if (this.esiId !== null && esiId !== this.esiId) {
      this.violation(
        [segment, 3],
        'A second REF~Q5 names another ESI ID. Only the first is used; send one set for each.',
      );
    }
    if (esiId === null || this.esiId !== null) return false;
    this.esiId = esiId;
    if (valueAt(segment, 3) === null) {
      this.violation([segment, 2], 'The ESI ID is in REF02; it belongs in REF03.');
    }
    if (!isEsiId(esiId)) {
      this.violation(
        [segment, 3],
        `The ESI ID is ${quote(esiId)}, but one has at most 36 characters, all A-Z or 0-9.`,
      );
    }
    return true;
  }

  private report(
    severity: Problem['severity'],
    code: string,
    [segment, index]: Place,
    message: string,
  ): void {
    if (severity === 'warning' && this.problems.length >= mostProblems) return;
    this.problems.push({
      severity,
      code,
      message,
      ...placeOf(this.set),
      segment: segment ? this.set.segments.indexOf(segment) + 1 : 1,
      ...(segment && index && { element: `${segment[0]}${String(index).padStart(2, '0')}` }),
    });
  }
}
