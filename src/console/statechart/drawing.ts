import { instance, type Viz } from '@viz-js/viz';
import type { MachineName } from '../../machines/catalog.js';
import { toDot } from '../../machines/diagrams.js';

/** In points. A wider drawing would have to shrink until its labels could not be read. */
const widest = 900;

let graphviz: Promise<Viz> | undefined;
const drawings = new Map<MachineName, Promise<string>>();

/** Top to bottom, with each event's name on two lines. */
const narrowed = (dot: string): string =>
  dot
    .replace('rankdir=LR nodesep=0.25', 'rankdir=TB nodesep=0.35')
    .replace(/^.* -> .*$/gm, (arrow) => arrow.replace(/(?<=[a-z])\.(?=[a-z])/g, '.\\n'));

const widthOf = (svg: string): number => Number(/<svg width="(\d+)/.exec(svg)?.[1]);

async function draw(name: MachineName): Promise<string> {
  const viz = await (graphviz ??= instance());
  const render = (dot: string): string => viz.renderString(dot, { format: 'svg_inline' });
  const across = render(toDot(name));
  return (widthOf(across) <= widest ? across : render(narrowed(toDot(name))))
    .replace(/<!--.*?-->|<title>.*?<\/title>/gs, '')
    .replaceAll('&#45;', '-');
}

/** A machine's diagram as SVG. It holds nothing from a file or a visitor. */
export function drawingOf(name: MachineName): Promise<string> {
  const drawing = drawings.get(name) ?? draw(name);
  drawings.set(name, drawing);
  return drawing;
}
