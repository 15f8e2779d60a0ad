import type { Command } from 'commander';

export function addPaths(program: Command): void {
  void program;
}
