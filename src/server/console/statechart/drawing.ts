import { instance, type Viz } from '@viz-js/viz';
import { machines, type MachineInUse } from '../../../machines/catalog.js';
import { codeNames, toDot } from '../../../machines/diagrams.js';
import { operatorWords } from './words.js';

/**
 * Drawn left to right, these machines would shrink until their labels could not be read. Each has the
 * Graphviz settings that keep its labels apart when it is drawn top to bottom.
 */
const uprightLayouts: Partial<Record<MachineInUse, string>> = {
  fieldOrder: 'nodesep=0.4 newrank=false',
  nonPayReconnect: 'nodesep=0.4 newrank=false',
  switchHold: 'nodesep=0.2 remincross=false',
  pair: 'nodesep=0.3 newrank=false',
  owed: 'nodesep=0.3',
};

export interface DrawingOptions {
  /** The code's names, and not an operator's words. */
  inCode?: boolean;
}

let graphviz: Promise<Viz> | undefined;
const drawings = new Map<string, Promise<string>>();

function sourceOf(name: MachineInUse, { inCode }: DrawingOptions): string {
  const dot = toDot(machines[name], inCode ? codeNames : operatorWords).replace(
    'fontsize=10 arrowsize',
    'fontsize=11 arrowsize',
  );
  const layout = uprightLayouts[name];
  if (!layout) return dot;
  const breaks = inCode ? /(?<=[a-z]\.)(?=[a-z])/g : /(?<=(?:"|\\n)\w+) /g;
  const onTwoLines = (label: string): string => label.replace(breaks, '\\n');
  return dot
    .replace(/rankdir=LR nodesep=\S+ ranksep=\S+/, `rankdir=TB ranksep=0.35 ${layout}`)
    .replace(/(?<=" label=)"[^"]*"(?=.*\]$)(?<=->.*)/gm, onTwoLines);
}

async function draw(source: string): Promise<string> {
  return (await (graphviz ??= instance()))
    .renderString(source, { format: 'svg_inline' })
    .replace(/<!--.*?-->|<title>.*?<\/title>/gs, '')
    .replace(/<a xlink:title="([^"]*)">(.*?)<\/a>/gs, '<title>$1</title>$2')
    .replaceAll('&#45;', '-');
}

/** A machine's diagram as SVG. It holds nothing from a file or a visitor. */
export function drawingOf(name: MachineInUse, options: DrawingOptions = {}): Promise<string> {
  const key = [name, options.inCode].join();
  const drawing = drawings.get(key) ?? draw(sourceOf(name, options));
  drawings.set(key, drawing);
  return drawing;
}
