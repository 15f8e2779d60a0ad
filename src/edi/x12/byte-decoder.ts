/** Bytes 0x80 to 0x9F in Windows-1252. Some Node releases decode them as Latin-1, so we carry them. */
const windows1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const sniffLength = 4;
/** Four bytes with a CRLF after each. */
const longestWrappedCharacter = 12;

function tryUtf8(bytes: Uint8Array): string | null {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return null;
  }
}

const lengthOfSequence = (lead: number): number => (lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2);

/** The UTF-8 character at `start`, even if a hard wrap fell between its bytes. */
function characterAt(bytes: Uint8Array, start: number): { text: string; end: number } | null {
  const lead = bytes[start] ?? 0;
  const sequence = [lead];
  let lineEnds = '';
  let end = start + 1;
  for (; sequence.length < lengthOfSequence(lead); end++) {
    const byte = bytes[end];
    if (byte === undefined || end - start >= longestWrappedCharacter) return null;
    if (byte === 10 || byte === 13) lineEnds += String.fromCharCode(byte);
    else if (byte >= 0x80 && byte < 0xc0) sequence.push(byte);
    else return null;
  }
  const text = tryUtf8(Uint8Array.from(sequence));
  return text === null ? null : { text: text + lineEnds, end };
}

/** UTF-8 where the bytes are valid as such, and Windows-1252 where they are not. */
function decodeMixed(bytes: Uint8Array): string {
  let text = '';
  let asciiFrom = 0;
  for (let at = 0; at < bytes.length;) {
    const byte = bytes[at] ?? 0;
    if (byte < 0x80) {
      at++;
      continue;
    }
    if (at > asciiFrom) text += strictUtf8.decode(bytes.subarray(asciiFrom, at));
    const character = byte >= 0xc2 ? characterAt(bytes, at) : null;
    text += character?.text ?? windows1252[byte - 0x80] ?? String.fromCharCode(byte);
    asciiFrom = at = character?.end ?? at + 1;
  }
  return text + strictUtf8.decode(bytes.subarray(asciiFrom));
}

/** Where the last character starts, if more of it may be in the next chunk. */
function lastSafeCut(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - longestWrappedCharacter); at--) {
    const byte = bytes[at] ?? 0;
    if (byte >= 0xc2) return characterAt(bytes, at) ? bytes.length : at;
    if (byte < 0x80 && byte !== 10 && byte !== 13) break;
  }
  return bytes.length;
}

function utf16Order([a, b, c, d]: Uint8Array): 'utf-16le' | 'utf-16be' | null {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return null;
}

/** Turns chunks of UTF-8, UTF-16 or Windows-1252 into text, the same however the bytes are split. */
export class ByteDecoder {
  private held: Uint8Array = new Uint8Array(0);
  private utf16: InstanceType<typeof TextDecoder> | null | undefined;

  decode(chunk: Uint8Array, isLast: boolean): string {
    let bytes = chunk;
    if (this.held.length > 0) {
      bytes = new Uint8Array(this.held.length + chunk.length);
      bytes.set(this.held);
      bytes.set(chunk, this.held.length);
    }
    if (this.utf16 === undefined && (bytes.length >= sniffLength || isLast)) {
      const order = utf16Order(bytes);
      this.utf16 = order && new TextDecoder(order);
    }
    const cut = this.utf16 === undefined ? 0 : this.utf16 || isLast ? bytes.length : lastSafeCut(bytes);
    this.held = Uint8Array.from(bytes.subarray(cut));
    const whole = bytes.subarray(0, cut);
    return this.utf16
      ? this.utf16.decode(whole, { stream: !isLast })
      : (tryUtf8(whole) ?? decodeMixed(whole));
  }
}

/** Decodes a whole file in any of the encodings that people save, without its byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  return new ByteDecoder().decode(bytes, true).replace(/^\uFEFF/, '');
}
