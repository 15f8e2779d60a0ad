import { Option, type Command } from 'commander';
import type { AnyStateMachine } from 'xstate';
import { releasedMachines } from '../../deprecated/catalog.js';
import { CannotRun } from '../../files/errors.js';
import { drawingOf } from '../../files/package.js';
import { machines, type MachineName } from '../../machines/catalog.js';
import { chartOf } from '../../machines/chart.js';
import { toDot, toMermaid } from '../../machines/diagrams.js';
import { suggest } from '../../rules/input/validation.js';
import { Context } from '../context.js';
import { printJson, write } from '../terminal.js';

const names = Object.keys(machines);

const formats = {
  mermaid: toMermaid,
  dot: (machine: AnyStateMachine) => toDot(machine),
  json: (machine: AnyStateMachine) => `${JSON.stringify({ id: machine.id, ...chartOf(machine) }, null, 2)}\n`,
  svg: (_: AnyStateMachine, name: MachineName) => drawingOf(name, 'file'),
};

async function diagram(
  given: string,
  { format }: { format: keyof typeof formats },
  command: Command,
): Promise<void> {
  const { json } = new Context(command);
  const machine = (Object.keys(releasedMachines) as MachineName[]).find(
    (name) => name.toLowerCase() === given.toLowerCase().replace(/[-_ ]/g, ''),
  );
  if (!machine) throw new CannotRun(`There is no machine "${given}". ${suggest(given, names)}`);
  const text = formats[format](releasedMachines[machine], machine);
  return json ? printJson({ machine, format, diagram: text }) : write(text);
}

export function addDiagram(program: Command): void {
  program
    .command('diagram')
    .description("draw a machine's statechart, or give its states and transitions as JSON")
    .argument('<machine>', names.join(', '))
    .addOption(new Option('--format <format>').choices(Object.keys(formats)).default('mermaid'))
    .action(diagram);
}
