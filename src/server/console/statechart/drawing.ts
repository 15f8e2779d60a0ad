import { instance, type Viz } from '@viz-js/viz';
import type { MachineName } from '../../../machines/catalog.js';
import { toDot } from '../../../machines/diagrams.js';

/**
 * Drawn left to right, these machines would shrink until their labels could not be read. Each has the
 * Graphviz settings that keep its labels apart when it is drawn top to bottom.
 */
const uprightLayouts: Partial<Record<MachineName, string>> = {
  fieldOrder: 'nodesep=0.4 newrank=false',
  nonPayReconnect: 'nodesep=0.4 newrank=false',
  switchHold: 'nodesep=0.2 remincross=false',
};

let graphviz: Promise<Viz> | undefined;
const drawings = new Map<MachineName, Promise<string>>();

function sourceOf(name: MachineName): string {
  const dot = toDot(name).replace('fontsize=10 arrowsize', 'fontsize=11 arrowsize');
  const layout = uprightLayouts[name];
  if (!layout) return dot;
  const withEventsOnTwoLines = (arrow: string): string => arrow.replace(/(?<=[a-z])\.(?=[a-z])/g, '.\\n');
  return dot
    .replace(/rankdir=LR nodesep=\S+ ranksep=\S+/, `rankdir=TB ranksep=0.35 ${layout}`)
    .replace(/^.* -> .*$/gm, withEventsOnTwoLines);
}

async function draw(name: MachineName): Promise<string> {
  return (await (graphviz ??= instance()))
    .renderString(sourceOf(name), { format: 'svg_inline' })
    .replace(/<!--.*?-->|<title>.*?<\/title>/gs, '')
    .replaceAll('&#45;', '-');
}

/** A machine's diagram as SVG. It holds nothing from a file or a visitor. */
export function drawingOf(name: MachineName): Promise<string> {
  const drawing = drawings.get(name) ?? draw(name);
  drawings.set(name, drawing);
  return drawing;
}
