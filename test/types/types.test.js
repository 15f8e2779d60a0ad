import { createRequire } from 'node:module';
import { expect, it } from 'vitest';
import { run } from '../support/command.js';

it('makes what the guide forbids a compile error, and lets each machine be run with no cast', async () => {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const options =
    '--ignoreConfig --noEmit --strict --skipLibCheck --target es2023 --module nodenext --types node';
  expect(
    await run(process.execPath, [
      tsc,
      ...options.split(' '),
      'test/types/requests.ts',
      'test/types/machines.ts',
    ]),
  ).toMatchObject({
    status: 0,
    stdout: '',
  });
});
