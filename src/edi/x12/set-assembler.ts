import { EnvelopeChecker } from './envelope-checker.js';
import { OpenSet, type SegmentFilter } from './open-set.js';
import { quote, type Problem } from './problem.js';
import type { SegmentSink } from './segment-scanner.js';
import { elementsOf } from './segments.js';
import { limits, type Delimiters, type RawSet, type Segment } from './types.js';

/** A transaction set, or a problem with the file or an envelope. */
export type SetOrProblem = RawSet | Problem;
/** A TA1 that rejects an interchange is passed on like a set, for the book, but is none. */
export const isEnvelopeSegment = (item: SetOrProblem): boolean => 'text' in item && item.code === 'TA1';
export type FilterFor = (code: string) => SegmentFilter | null;

/** A tag and two elements. Other text outside the envelopes is a title or a note. */
const looksLikeSegment = /(?<![A-Za-z0-9])[A-Z][A-Z0-9]{1,2}([*~|^+])[A-Z0-9]*\1[*~|^+]{0,20}[A-Z0-9]/;
/** All that is left of an ISA, GS or ST at the end of a file. */
const cutHeader = /^\s{0,200}(I|IS|ISA|G|GS|S|ST|(ISA|GS|ST)[^A-Za-z0-9 ][^]{0,200})$/;
/** PGP's armour, UTF-16 read as UTF-8, or the reverse. */
const unreadable = /-----BEGIN PGP MESSAGE|(?:[^\0]\0){20}|[\u2000-\uffff]{40}/;
const damagedIsa = /^\s*ISA[^]{0,200}$/;

/** Gathers segments into transaction sets. */
export class SetAssembler implements SegmentSink {
  sawX12 = false;
  private ready: SetOrProblem[] = [];
  private delimiters: Delimiters = { element: '*', component: '>', segment: '~' };
  private open: OpenSet | null = null;
  /** Segments outside any set. */
  private loose: { set: OpenSet; position: number; count: number } | null = null;
  private strayText = '';
  private position = 0;
  private readonly envelopes = new EnvelopeChecker((problem) => this.report(problem));

  constructor(
    private readonly file: string | null,
    private readonly filterFor: FilterFor,
  ) {}

  take(): SetOrProblem[] {
    return this.ready.splice(0);
  }

  useDelimiters(delimiters: Delimiters): void {
    this.flushStrayText();
    this.sawX12 = true;
    this.delimiters = delimiters;
  }

  interchangeHeader(isa: Segment): void {
    this.position++;
    if (this.interrupt('another interchange comes')) this.envelopes.end(true);
    this.envelopes.take(isa);
  }

  segment(tag: string, text: string): void {
    this.position++;
    if (tag === 'ST') {
      const header = this.split(text);
      this.interrupt('another set starts');
      this.envelopes.countSet();
      this.open = this.begin(header, this.filterFor(header[1] ?? ''));
      this.open.add(tag, text);
    } else if (tag === 'GS' || tag === 'GE' || tag === 'IEA') {
      this.interrupt(`a ${tag} comes`);
      this.envelopes.take(this.split(text));
    } else if (this.open) {
      this.open.add(tag, text);
      if (tag === 'SE') {
        this.ready.push(this.open.close(this.split(text)));
        this.open = null;
      }
    } else if (tag === 'TA1') {
      this.noteInterchangeAcknowledgement(text);
    } else {
      this.looseSet().add(tag, text);
      if (tag === 'SE') {
        this.envelopes.countSet();
        this.flushLoose(true);
      }
    }
  }

  oversizeSegment(): void {
    this.position++;
    (this.open ?? this.looseSet()).addOversizeSegment();
    if (!this.open) this.flushLoose(true);
  }

  stray(text: string): void {
    this.strayText += text.slice(0, limits.setCharacters - this.strayText.length);
  }

  end(): void {
    if (this.sawX12 && cutHeader.test(this.strayText)) {
      const message =
        'The file is cut short where something new begins, so sets are missing. Ask the sender for a whole copy; repeats do no harm.';
      this.report({ severity: 'error', code: 'missingEnvelopeTrailer', message });
      this.strayText = '';
    }
    if (this.sawX12 || /(?<![A-Za-z0-9])SE\W\d+\W\d/.test(this.strayText)) this.flushStrayText();
    this.envelopes.end(this.interrupt('the file ends'));
  }

  private split(text: string): Segment {
    return elementsOf(text, this.delimiters.element);
  }

  private begin(header: Segment, filter: SegmentFilter | null): OpenSet {
    const { interchange, group } = this.envelopes;
    return new OpenSet(header, { delimiters: this.delimiters, interchange, group, file: this.file }, filter);
  }

  private looseSet(): OpenSet {
    this.loose ??= { set: this.begin([], null), position: this.position, count: 0 };
    this.loose.count++;
    return this.loose.set;
  }

  /** Ends whatever is unfinished, and says whether that was a set. */
  private interrupt(because: string): boolean {
    const { open } = this;
    if (this.loose) this.flushLoose(!this.envelopes.isBeforeFirstGroup || this.loose.count > 4);
    if (open) this.ready.push(open.abandon(because));
    this.open = null;
    return open !== null;
  }

  private flushLoose(isLoss: boolean): void {
    if (this.loose && isLoss) this.ready.push(this.loose.set.closeWithoutHeader(this.loose.position));
    this.loose = null;
  }

  private flushStrayText(): void {
    const text = this.strayText;
    this.strayText = '';
    if (damagedIsa.test(text) && looksLikeSegment.test(text)) {
      const message = 'An ISA here cannot be read. The sets after it were read without it; tell the sender.';
      this.report({ severity: 'warning', code: 'badInterchangeHeader', message });
    } else if (looksLikeSegment.test(text)) {
      this.sawX12 = true;
      this.position++;
      this.looseSet().add('', text.trim());
      this.flushLoose(true);
    } else if (unreadable.test(text)) {
      const message =
        'Text here is encrypted or in another encoding, and was not read. If files were joined, give each on its own.';
      this.report({ severity: 'error', code: 'notEdi', message });
    }
  }

  private noteInterchangeAcknowledgement(text: string): void {
    const [, control = '', , , answer, reason = ''] = this.split(text);
    if (answer?.trim() !== 'R') return;
    const { delimiters, file, envelopes } = this;
    const surroundings = { delimiters, file, interchange: envelopes.interchange, group: null };
    this.ready.push({ ...surroundings, code: 'TA1', control: '', text, omitted: null, problems: [] });
    const message = `A TA1 rejects interchange ${quote(control)} (note ${quote(reason)}). Its orders did not reach the partner: mend the envelope and send them again.`;
    this.report({ severity: 'warning', code: 'interchangeRejected', message });
  }

  private report(problem: Omit<Problem, 'file' | 'segment'>): void {
    this.ready.push({ ...problem, file: this.file, segment: Math.max(1, this.position) });
  }
}
