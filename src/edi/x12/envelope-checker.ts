import { quote, type Problem } from './problem.js';
import type { Group, Interchange, Segment } from './types.js';

const valueOf = (segment: Segment, index: number): string => segment[index]?.trim() ?? '';
/** V8 keeps a whole chunk of the file for any slice of it, and an envelope lives as long as its sets. */
const copyOf = (text: string): string => ` ${text}`.slice(1);
const sameNumber = (a: string, b: string): boolean => a.replace(/^0+/, '') === b.replace(/^0+/, '');
const isTime = (text: string): boolean => /^([01]\d|2[0-3])[0-5]\d([0-5]\d\d{0,2})?$/.test(text);
const isDate = (text: string): boolean => /^(\d\d)?\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])$/.test(text);

const checkWithSender = 'The sets that are there were read; ask the sender whether any are missing.';

type Report = (problem: Omit<Problem, 'file' | 'segment'>) => void;

/** What a group's GE says. Its count is null if GE01 is no number. */
export interface GroupTrailer {
  count: number | null;
  isControlRight: boolean;
}

// A group's sets are passed on before its end is read.
const trailers = new WeakMap<Group, GroupTrailer>();

/** Undefined if the group has had no GE so far. */
export const trailerOf = (group: Group): GroupTrailer | undefined => trailers.get(group);

/** Follows the open ISA and GS, and checks their trailers. */
export class EnvelopeChecker {
  interchange: Interchange | null = null;
  group: Group | null = null;
  private groups = 0;
  private sets = 0;

  constructor(private readonly report: Report) {}

  /** Whether we are where X12 allows a TA1 or another interchange-level segment. */
  get isBeforeFirstGroup(): boolean {
    return this.interchange !== null && this.groups === 0 && this.sets === 0;
  }

  countSet(): void {
    this.sets++;
  }

  take(segment: Segment): void {
    const value = (index: number): string => copyOf(valueOf(segment, index));
    switch (segment[0]) {
      case 'ISA':
        this.end(false);
        this.interchange = {
          senderQualifier: value(5),
          sender: value(6),
          receiverQualifier: value(7),
          receiver: value(8),
          control: value(13),
          test: value(15) === 'T',
        };
        this.groups = this.sets = 0;
        break;
      case 'GS':
        this.endOpenGroup();
        this.group = {
          functionalId: value(1),
          sender: value(2),
          receiver: value(3),
          date: value(4),
          time: value(5),
          control: value(6),
        };
        this.groups++;
        this.sets = 0;
        if (!isDate(value(4)) || !isTime(value(5))) {
          const stamp = quote(`${value(4)} ${value(5)}`);
          this.warn(
            'badGroupTime',
            `GS04 and GS05 give ${stamp}, which is no date and time. Tell the sender.`,
            'GS04',
          );
        }
        break;
      case 'GE':
        if (this.group) {
          const count = /^\d{1,6}$/.test(value(1)) ? Number(value(1)) : null;
          trailers.set(this.group, { count, isControlRight: sameNumber(value(2), this.group.control) });
        }
        this.checkTrailer(segment, this.group?.control, 'GS06', this.sets, 'transaction sets');
        this.group = null;
        break;
      default:
        this.endOpenGroup();
        this.checkTrailer(segment, this.interchange?.control, 'ISA13', this.groups, 'groups');
        this.interchange = null;
    }
  }

  /** @param isReported - Whether a set that was cut short has told of the loss already. */
  end(isReported: boolean): void {
    const missing = this.interchange ? 'IEA' : this.group ? 'GE' : null;
    if (missing && !isReported) {
      const message = `The file is cut short: the envelope has no ${missing}, so sets may be missing. Ask the sender for a whole copy; repeats do no harm.`;
      this.report({ severity: 'error', code: 'missingEnvelopeTrailer', message, ...this.controls() });
    }
    this.interchange = this.group = null;
  }

  private endOpenGroup(): void {
    if (this.group) this.warn('missingGroupTrailer', `The group has no GE. ${checkWithSender}`);
    this.group = null;
  }

  private checkTrailer(
    trailer: Segment,
    control: string | undefined,
    header: string,
    count: number,
    of: string,
  ): void {
    const tag = trailer[0] ?? '';
    const [stated, statedControl] = [valueOf(trailer, 1), valueOf(trailer, 2)];
    if (control === undefined) {
      return this.warn(
        'missingEnvelopeHeader',
        `This ${tag} has no readable ${header.slice(0, -2)} before it. ${checkWithSender}`,
      );
    }
    if (!/^\d+$/.test(stated) || Number(stated) !== count) {
      this.warn(
        'envelopeCount',
        `${tag}01 says ${quote(stated)} ${of}, but the count is ${count}. ${checkWithSender}`,
        `${tag}01`,
      );
    }
    if (!sameNumber(statedControl, control)) {
      const cause = `${tag}02 is ${quote(statedControl)}, but ${header} is ${quote(control)}`;
      this.warn('envelopeControlMismatch', `${cause}. ${checkWithSender}`, `${tag}02`);
    }
  }

  private warn(code: string, message: string, element?: string): void {
    this.report({ severity: 'warning', code, message, ...(element && { element }), ...this.controls() });
  }

  private controls(): Pick<Problem, 'group' | 'interchange'> {
    return {
      ...(this.group && { group: this.group.control }),
      ...(this.interchange && { interchange: this.interchange.control }),
    };
  }
}
