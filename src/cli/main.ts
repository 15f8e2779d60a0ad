#!/usr/bin/env node
import { CommanderError } from 'commander';
import { TxsetError } from '../book/errors.js';
import { CannotRun, explainFileError } from '../files/errors.js';
import { createProgram, withValuesJoined } from './program.js';
import { report } from './terminal.js';

// A reader such as `head` closes the pipe when it has had enough, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') report('error', explainFileError(error, 'Standard output').message);
  process.exit(error.code === 'EPIPE' ? undefined : 2);
});
process.stderr.on('error', () => {});

try {
  const program = createProgram();
  await program.parseAsync(withValuesJoined(program, process.argv.slice(2)), { from: 'user' });
} catch (error) {
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
  if (error instanceof TxsetError || error instanceof CannotRun) {
    for (const line of error.message.split('\n')) report('error', line);
  } else if (!(error instanceof CommanderError)) {
    const detail = error instanceof Error ? error.stack : String(error);
    process.stderr.write(`txset failed in a way that it should not. Please report this:\n${detail}\n`);
  }
}
