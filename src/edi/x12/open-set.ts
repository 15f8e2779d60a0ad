import { hash53 } from './hash.js';
import { quote, type Problem } from './problem.js';
import { elementsOf } from './segments.js';
import { limits, type RawSet, type Segment } from './types.js';
import { wellFormed } from './well-formed.js';

/** Says whether a segment goes into its set's text, into the fingerprint of what is left out, or into both. */
export type SegmentFilter = (segment: Segment) => 'text' | 'fingerprint' | 'both';

type Surroundings = Pick<RawSet, 'delimiters' | 'interchange' | 'group' | 'file'>;

const askForCopy = 'Ask the sender for a good copy, which will apply when it is ingested.';
const mostProblems = 20;

function isTag(tag: string): boolean {
  if (tag.length < 2 || tag.length > 3) return false;
  for (let at = 0; at < tag.length; at++) {
    const unit = tag.charCodeAt(at);
    if (!((unit >= 65 && unit <= 90) || (at > 0 && unit >= 48 && unit <= 57))) return false;
  }
  return true;
}

/** Where in a file a problem of this set lies. */
export function placeOf(set: RawSet): Pick<Problem, 'file' | 'set' | 'group' | 'interchange'> {
  return {
    file: set.file,
    ...(set.control && { set: set.control.slice(0, 20) }),
    ...(set.group && { group: set.group.control }),
    ...(set.interchange && { interchange: set.interchange.control }),
  };
}

/** A transaction set while its segments are arriving. */
export class OpenSet {
  private readonly set: RawSet;
  private readonly lines: string[] = [];
  private count = 0;
  private characters = 0;
  private overLimit = false;
  private omitted: number | null = null;

  constructor(
    header: Segment,
    { delimiters, interchange, group, file }: Surroundings,
    private readonly filter: SegmentFilter | null,
  ) {
    const [code, control] = [header[1]?.trim() ?? '', header[2]?.trim() ?? ''];
    this.set = {
      code,
      control,
      text: '',
      delimiters,
      interchange,
      group,
      omitted: null,
      file,
      problems: [],
    };
  }

  add(tag: string, text: string): void {
    this.count++;
    if (this.overLimit) return;
    if (this.set.code && !isTag(tag)) {
      this.refuse(
        'badSegment',
        `This segment does not start with a tag, so the set is damaged. ${askForCopy}`,
      );
    }
    const goesInto = this.filter?.(elementsOf(text, this.set.delimiters.element)) ?? 'text';
    if (goesInto !== 'text') {
      const content = text.replace(/[^\w.-]+/g, ' ').trim();
      this.omitted = hash53(content, this.omitted ?? 0);
    }
    if (goesInto === 'fingerprint') return;
    if ((this.characters += text.length) > limits.setCharacters) {
      this.exceed(`transaction set is over the limit of ${limits.setCharacters} characters`);
    } else if (this.lines.length >= limits.setSegments) {
      this.exceed(`transaction set is over the limit of ${limits.setSegments} segments`);
    } else {
      this.lines.push(text);
    }
  }

  addOversizeSegment(): void {
    this.count++;
    if (!this.overLimit) this.exceed(`segment is over the limit of ${limits.segmentCharacters} characters`);
  }

  /** Ends the set at its SE, which has been added. */
  close(trailer: Segment): RawSet {
    const [stated, control] = [trailer[1]?.trim() ?? '', trailer[2]?.trim() ?? ''];
    if (!/^\d+$/.test(stated) || Number(stated) !== this.count) {
      const cause = `SE01 says ${/^\d{1,10}$/.test(stated) ? stated : quote(stated)} segments, but the set has ${this.count}`;
      this.refuse('segmentCount', `${cause}. ${askForCopy}`, 'SE01');
    }
    if (control !== this.set.control || control === '') {
      const cause = `SE02 is ${quote(control)} and ST02 is ${quote(this.set.control)}; both must give the set's number`;
      this.refuse('setControlMismatch', `${cause}. ${askForCopy}`, 'SE02');
    }
    if (this.set.code === '') this.refuse('missingHeader', `ST01 is empty. ${askForCopy}`, 'ST01');
    return this.finish();
  }

  /** Ends a set whose SE never came. */
  abandon(because: string): RawSet {
    this.refuse('missingTrailer', `The set is cut short: ${because} before its SE. ${askForCopy}`);
    return this.finish();
  }

  /** Ends segments that stood outside any set, the first of them at `position` in the file. */
  closeWithoutHeader(position: number): RawSet {
    this.count = position;
    this.refuse(
      'missingHeader',
      `These segments belong to no transaction set: their ST is missing or damaged. ${askForCopy}`,
    );
    return this.finish();
  }

  private exceed(cause: string): void {
    this.overLimit = true;
    this.refuse(
      'limitExceeded',
      `This ${cause}. Check that the file's terminator is the one in its ISA. Only the text before the limit is kept.`,
    );
  }

  private refuse(code: string, message: string, element?: string): void {
    if (this.set.problems.length >= mostProblems) return;
    const place = { ...placeOf(this.set), segment: this.count, ...(element && { element }) };
    this.set.problems.push({ severity: 'error', code, message, ...place });
  }

  private finish(): RawSet {
    this.set.text = wellFormed(this.lines.join('\n'));
    this.set.omitted = this.omitted?.toString(36) ?? null;
    return this.set;
  }
}
