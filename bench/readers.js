// Times one reader on some files, in a process of its own, and prints the seconds and what it counted.
import { createReadStream } from 'node:fs';
import { finished } from 'node:stream/promises';

const readers = {
  async sets(file) {
    const { readSetBatches } = await import('../dist/edi/x12/set-reader.js');
    const { withSegments } = await import('../dist/edi/x12/segments.js');
    return async () => {
      let count = 0;
      for await (const sets of readSetBatches(createReadStream(file), file, () => null)) {
        count += sets.map(withSegments).length;
      }
      return count;
    };
  },
  async messages(file) {
    const { readTransactions } = await import('../dist/edi/index.js');
    return async () => {
      let count = 0;
      for await (const { message } of readTransactions(createReadStream(file))) if (message) count++;
      return count;
    };
  },
  async 'x12-parser'(file) {
    const { X12parser } = await import('x12-parser');
    return async () => {
      let count = 0;
      const parser = createReadStream(file).pipe(new X12parser());
      await finished(parser.on('data', ({ name }) => name === 'ST' && count++));
      return count;
    };
  },
};

const [reader, ...files] = process.argv.slice(2);
const reads = await Promise.all(files.map(readers[reader]));
const start = performance.now();
let count = 0;
for (const read of reads) count += await read();
console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, count }));
