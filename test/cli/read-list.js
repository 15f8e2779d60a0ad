import { readFactFile, readRequestFile } from '../../src/cli/list-file/read.js';
import { esiId } from '../support/book.js';

/** A file that comes in chunks of a few bytes. */
function fileOf(content, size = 7) {
  const bytes = Buffer.from(content);
  async function* open() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  return { name: 'list.csv', size: null, open };
}

export const read = (content, size) => readRequestFile(fileOf(content, size));
export const readFacts = (content, kind) => readFactFile(fileOf(content, 5000), kind);

/** The only row of a list that has these columns after its purpose and ESI ID, with the file's problems too. */
export async function readOne(headings, cells, purpose = 'DC001') {
  const { rows, problems } = await read(`Purpose,ESI ID,${headings}\n${purpose},${esiId},${cells}`);
  return { fields: rows[0].fields, problems: [...problems, ...rows[0].problems] };
}
