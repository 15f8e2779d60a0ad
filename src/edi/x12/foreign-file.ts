/* eslint-disable no-control-regex -- file signatures are made of control characters */

const decrypt = 'Decrypt it first, or take the copy that your gateway has decrypted.';
const sendEdi = 'Give the X12 file that your gateway sent or received.';

/** Signatures as they look once decoded. A binary PGP file opens with a session-key or compressed packet. */
const signatures: readonly (readonly [RegExp, string])[] = [
  [/^\s*%PDF-/, `This is a PDF, not EDI. ${sendEdi}`],
  [/-----BEGIN PGP MESSAGE-----/, `This file is still PGP-encrypted. ${decrypt}`],
  [/^(?:[„ŒÁÃ][^]{1,2}|…[^]{1,2})[\x03-\x06]|^£[\x00-\x03]/, `This file is still PGP-encrypted. ${decrypt}`],
  [
    /^PK\x03\x04/,
    'This is a ZIP archive or an Office document, not EDI. Unpack it and give the files inside.',
  ],
  [/^\x1f‹/, 'This file is compressed with gzip. Unpack it first.'],
  [/^SQLite format 3/, `This is a SQLite database, not EDI. ${sendEdi}`],
  [/^\{\\rtf/, 'This is a rich-text document, not EDI. Save it as plain text.'],
  [/^\x00[^\x00]\x00[^\x00]\x00|^\x00\x00þÿ/, 'This file is in UTF-32. Save it as UTF-8.'],
];

/** How much of a file's start `describeForeignFile` needs. */
export const signatureLength = 256;

/** Names a file that cannot be read as X12 whatever follows, from its first characters. */
export function describeForeignFile(start: string): string | null {
  return signatures.find(([signature]) => signature.test(start))?.[1] ?? null;
}

/** Says what to do about a file in which no X12 was found. */
export function describeFileWithoutX12(start: string): string {
  if (/^[^\n]{1,200}\.(edi|x12|txt|dat)$/i.test(start)) {
    return 'This is the name of a file, not EDI. Give its text or a stream of it.';
  }
  const kind = /^\s*</.test(start) ? 'XML or HTML' : /^\s*[[{]/.test(start) ? 'JSON' : null;
  return `${kind ? `This is ${kind}, not EDI` : 'This is not X12: it has no ISA, GS or ST segment'}. ${sendEdi}`;
}
