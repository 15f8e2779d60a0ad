import type { Command } from 'commander';

export function addServe(program: Command): void {
  void program;
}
