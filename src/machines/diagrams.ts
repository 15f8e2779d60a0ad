import type { MachineName } from './catalog.js';
import { chartOf, type Chart, type ChartState } from './chart.js';

const idOf = (path: string): string => path.replaceAll('.', '_');

/** One arrow for each pair of states, labelled with every event that leads along it. */
function arrowsOf({ transitions }: Chart): { from: string; to: string; labels: string[] }[] {
  const arrows = new Map<string, { from: string; to: string; labels: string[] }>();
  for (const { from, to, event, guard } of transitions) {
    if (to === null) continue;
    const arrow = arrows.get(`${from} ${to}`) ?? { from, to, labels: [] };
    arrow.labels.push([event, guard && `[${guard}]`].filter(Boolean).join(' '));
    arrows.set(`${from} ${to}`, arrow);
  }
  return [...arrows.values()];
}

/** The events that a state takes without leaving it. */
const eventsKeptBy = ({ transitions }: Chart, path: string): string[] =>
  transitions.flatMap(({ from, to, event }) => (from === path && to === null && event ? [event] : []));

export function toMermaid(name: MachineName): string {
  const chart = chartOf(name);
  const body = ({ initial, children }: ChartState, indent: string): string[] => [
    ...(initial ? [`${indent}[*] --> ${idOf(initial)}`] : []),
    ...children.flatMap((child) =>
      child.children.length === 0
        ? [`${indent}state "${child.name}" as ${idOf(child.path)}`]
        : [`${indent}state ${idOf(child.path)} {`, ...body(child, `${indent}  `), `${indent}}`],
    ),
  ];
  const anywhere = eventsKeptBy(chart, '');
  return [
    'stateDiagram-v2',
    ...body(chart.root, '  '),
    ...arrowsOf(chart).map(({ from, to, labels }) => `  ${idOf(from)} --> ${idOf(to)}: ${labels.join(', ')}`),
    ...chart.root.children.flatMap(({ path }) => {
      const kept = eventsKeptBy(chart, path);
      return kept.length ? [`  ${idOf(path)} --> ${idOf(path)}: ${kept.join(', ')}`] : [];
    }),
    ...(anywhere.length
      ? [`  note left of ${chart.root.initial}: In any state - ${anywhere.join(', ')}`]
      : []),
    '',
  ].join('\n');
}

/**
 * Graphviz source. Each state has the id `state-<path>` and each arrow `arrow-<from>-<to>`, with `_` for
 * the dot in a path, so that a page can mark them in the SVG.
 */
export function toDot(name: MachineName): string {
  const chart = chartOf(name);
  const groups = new Map(
    chart.root.children.filter(({ initial }) => initial).map((state) => [state.path, state]),
  );
  const node = ({ path, name: label, description, children }: ChartState, indent: string): string[] => {
    const text = [label, ...eventsKeptBy(chart, path).map((event) => `↺ ${event}`)].join('\\n');
    const attributes = [
      `id="state-${idOf(path)}"`,
      `label="${text}"`,
      `tooltip=${JSON.stringify(description ?? path)}`,
    ];
    if (children.length === 0) return [`${indent}${idOf(path)} [${attributes.join(' ')}]`];
    return [
      `${indent}subgraph cluster_${idOf(path)} {`,
      `${indent}  graph [${attributes.join(' ')} style=rounded labeljust=l labelloc=t fontsize=12]`,
      ...children.flatMap((child) => node(child, `${indent}  `)),
      `${indent}}`,
    ];
  };
  // Graphviz joins nodes only, so an arrow to or from a group is clipped at the group's edge.
  const anchor = (path: string): string => idOf(groups.get(path)?.initial ?? path);
  const clip = (end: string, path: string): string =>
    groups.has(path) ? ` ${end}=cluster_${idOf(path)}` : '';
  const start = chart.root.initial ?? '';
  const anywhere = eventsKeptBy(chart, '');
  return [
    `digraph ${name} {`,
    `  graph [compound=true newrank=true rankdir=LR nodesep=0.25 ranksep=0.3 fontname=Helvetica fontsize=10${anywhere.length ? ` label="In any state: ${anywhere.join(', ')}"` : ''}]`,
    '  node [shape=box style=rounded fontname=Helvetica fontsize=12]',
    '  edge [fontname=Helvetica fontsize=10 arrowsize=0.7]',
    '  start [id="start" shape=point width=0.12]',
    ...chart.root.children.flatMap((state) => node(state, '  ')),
    `  start -> ${anchor(start)} [id="arrow-start"${clip('lhead', start)}]`,
    ...arrowsOf(chart).map(({ from, to, labels }) => {
      const attributes = `id="arrow-${idOf(from)}-${idOf(to)}" label="${labels.join('\\n')}"`;
      return `  ${anchor(from)} -> ${anchor(to)} [${attributes}${clip('ltail', from)}${clip('lhead', to)}]`;
    }),
    '}',
    '',
  ].join('\n');
}
