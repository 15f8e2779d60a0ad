import { isMap, isNode, isScalar, LineCounter, parseDocument, visit, type Document } from 'yaml';
import { TxsetError } from '../book/errors.js';
import { quote } from '../edi/x12/problem.js';

export const yamlLimits = { bytes: 100_000, aliases: 100 } as const;
const mostIssuesShown = 20;

/** A kind of file. */
interface Form {
  what: string;
  /** The keys that it must have, in words. */
  has: string;
  /** If given, a number under any other key is read as text. */
  numericKeys?: readonly string[];
}

/** What to put before a path in an error, such as its file and line. */
export type PlaceOf = (path: string) => string;

/** What pasting from a page or another language leaves behind, which the parser's own message does not name. */
const slips = [
  [/^```/m, 'Remove the ``` lines around it.'],
  [/^\s*\/[/*]/m, 'Remove the comment, or start it with #.'],
  [/\u00a0/, 'It has a non-breaking space: type an ordinary one.'],
] as const;

const tooDeep = 'It is nested too deeply. Check that it is the right file.';

type Refuse = (cause: string, offset?: number) => never;

/** A bare 10443720000000001 or 0012 would lose digits as a number, so it is kept as it was written. */
function keepDigits(document: Document, numericKeys: readonly unknown[]): void {
  visit(document, {
    Pair(_, { key, value }) {
      const wantsNumber = isScalar(key) && numericKeys.includes(key.value);
      if (isScalar(value) && typeof value.value === 'number' && !wantsNumber) value.value = value.source;
      if (isScalar(key) && typeof key.value === 'number') key.value = key.source;
    },
  });
}

/** The library's own check takes time by the square of a map's size. */
function checkKeys(document: Document, refuse: Refuse): void {
  visit(document, {
    Map(_, { items, range }) {
      const seen = new Set<unknown>();
      for (const { key } of items) {
        if (!isScalar(key)) {
          return refuse('A key must be a plain word. Check the brackets and colons.', range?.[0]);
        }
        if (seen.size === seen.add(key.value).size) {
          refuse(
            `${quote(String(key.value))} is given twice. Remove one, or start a new step with "-".`,
            key.range?.[0],
          );
        }
      }
    },
  });
}

function valueOf(document: Document, { numericKeys }: Form, refuse: Refuse): unknown {
  try {
    checkKeys(document, refuse);
    if (numericKeys) keepDigits(document, numericKeys);
    return document.toJS({ maxAliasCount: yamlLimits.aliases });
  } catch (error) {
    if (error instanceof RangeError) refuse(tooDeep);
    if (!(error instanceof ReferenceError)) throw error;
    return refuse(
      `An alias has no anchor, or the aliases stand for more than the limit of ${yamlLimits.aliases} values. Write the values out.`,
    );
  }
}

/** Where a path such as `steps[2].at` starts, or else the nearest thing around it. */
function offsetOf(document: Document, path: string): number | undefined {
  const keys = path.split(/[.[\]]+/).filter(Boolean);
  for (; keys.length > 0; keys.pop()) {
    const node = document.getIn(keys, true);
    if (isNode(node)) return node.range?.[0];
  }
  return undefined;
}

/** Reads a map that is written in JSON or YAML. */
export function readYaml(
  text: string,
  file: string,
  form: Form,
): { value: Record<string, unknown>; placeOf: PlaceOf } {
  const lineCounter = new LineCounter();
  const placeAt = (offset?: number): string =>
    offset === undefined ? file : `${file}: line ${lineCounter.linePos(offset).line}`;
  const refuse: Refuse = (cause, offset) => {
    throw new TxsetError('invalidArgument', `${placeAt(offset)}: ${cause}`);
  };
  if (text.length > yamlLimits.bytes) {
    refuse(`It is over the limit of ${yamlLimits.bytes} bytes. Split the ${form.what}.`);
  }

  const plain = text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const document = parseDocument(plain, { lineCounter, prettyErrors: false, uniqueKeys: false, merge: true });
  const [fault] = [...document.errors, ...document.warnings];
  if (fault?.code === 'MULTIPLE_DOCS') {
    refuse('A second document starts here. Give each its own file.', fault.pos[0]);
  }
  if (fault?.code === 'RESOURCE_EXHAUSTION') refuse(tooDeep);
  if (fault) {
    const remedy =
      slips.find(([pattern]) => pattern.test(plain))?.[1] ?? 'Check the indentation, quotes and commas.';
    refuse(`It is neither JSON nor YAML: ${fault.message.slice(0, 200)}. ${remedy}`, fault.pos[0]);
  }
  if (!isMap(document.contents)) {
    refuse(`It is no ${form.what}, which has ${form.has}. Check that it is the right file.`);
  }
  return {
    value: valueOf(document, form, refuse) as Record<string, unknown>,
    placeOf: (path) => placeAt(offsetOf(document, path)),
  };
}

export function faultsError(
  issues: readonly { path: string; message: string }[],
  placeOf: PlaceOf,
): TxsetError {
  const lines = issues
    .slice(0, mostIssuesShown)
    .map(({ path, message }) => [placeOf(path), path, message].filter(Boolean).join(': '));
  if (issues.length > lines.length) lines.push(`${issues.length - lines.length} more faults are not listed.`);
  return new TxsetError('invalidArgument', lines.join('\n'));
}
