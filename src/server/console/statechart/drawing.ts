import { instance, type Viz } from '@viz-js/viz';
import type { MachineName } from '../../../machines/catalog.js';
import { codeNames, toDot } from '../../../machines/diagrams.js';
import { operatorWords } from './words.js';

/**
 * Drawn left to right, these machines would shrink until their labels could not be read. Each has the
 * Graphviz settings that keep its labels apart when it is drawn top to bottom.
 */
const uprightLayouts: Partial<Record<MachineName, string>> = {
  fieldOrder: 'nodesep=0.4 newrank=false',
  nonPayReconnect: 'nodesep=0.4 newrank=false',
  switchHold: 'nodesep=0.2 remincross=false',
  premise: 'nodesep=0.4',
};

export interface DrawingOptions {
  /** The code's names, and not an operator's words. */
  inCode?: boolean;
  /** One region of a parallel machine. */
  region?: string;
}

let graphviz: Promise<Viz> | undefined;
const drawings = new Map<string, Promise<string>>();

function sourceOf(name: MachineName, { inCode, region }: DrawingOptions): string {
  const dot = toDot(name, inCode ? codeNames : operatorWords, region).replace(
    'fontsize=10 arrowsize',
    'fontsize=11 arrowsize',
  );
  // That region is one fan of arrows, which is narrower on its side.
  const layout = region === 'owed' ? undefined : uprightLayouts[name];
  if (!layout) return dot;
  const breaks = inCode ? /(?<=[a-z]\.)(?=[a-z])/g : /(?<=(?:"|\\n)\w+) /g;
  const onTwoLines = (label: string): string => (region ? label : label.replace(breaks, '\\n'));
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
export function drawingOf(name: MachineName, options: DrawingOptions = {}): Promise<string> {
  const key = [name, options.inCode, options.region].join();
  const drawing = drawings.get(key) ?? draw(sourceOf(name, options));
  drawings.set(key, drawing);
  return drawing;
}
