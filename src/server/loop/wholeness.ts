import { filterFor } from '../../edi/read.js';
import { readSetBatches } from '../../edi/x12/set-reader.js';
import type { InputFile } from '../../files/files.js';

/** What the reader says, at the end of a file, of an upload that has stopped half way. */
const signsOfCut = ['emptyFile', 'missingEnvelopeTrailer', 'missingTrailer', 'badInterchangeHeader'];

/** Whether more of a file may be on its way: it begins as EDI does, and does not end so. */
export async function seemsCutShort(file: InputFile): Promise<boolean> {
  const ends = { first: '', last: '' };
  async function* watched(): AsyncGenerator<Uint8Array> {
    for await (const chunk of file.open()) {
      const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
      ends.first = (ends.first + bytes.toString('latin1', 0, 200)).slice(0, 200);
      ends.last = (ends.last + bytes.toString('latin1', Math.max(0, bytes.length - 200))).slice(-200);
      yield chunk;
    }
  }
  let codes: string[] = [];
  for await (const items of readSetBatches(watched(), null, filterFor)) {
    codes = items.flatMap((item) => ('text' in item ? item.problems : item)).map(({ code }) => code);
  }
  // Whatever the encoding and the delimiters, what is left here are the letters and digits.
  const [first, last] = [ends.first, ends.last].map((text) => text.replace(/[^A-Z\d]/g, '')) as [
    string,
    string,
  ];
  if (codes.includes('notEdi')) {
    return ends.first.length < 200 && 'ISA'.startsWith(ends.first.replace(/[^!-~]/g, '').slice(0, 3));
  }
  const isEnveloped = first.startsWith('ISA');
  const endsInPart = /IEA\d{0,9}$|IEA\d{10,}(I|IS|ISA.*)$/.test(last.slice(last.lastIndexOf('IEA')));
  return codes.some((code) => signsOfCut.includes(code)) || (isEnveloped && endsInPart);
}
