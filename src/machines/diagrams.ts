import type { AnyStateMachine } from 'xstate';
import { chartOf, type Chart, type ChartState, type ChartTransition, idOf, statesFrom } from './chart.js';

const isInside = (inner: string, outer: string): boolean => inner.startsWith(`${outer}.`);

const labelOf = ({ event, guard }: ChartTransition): string =>
  [event === '*' ? 'any event' : event, guard && `[${guard}]`].filter(Boolean).join(' ');

/** What a drawing calls things. */
export interface Vocabulary {
  state(state: ChartState): string;
  transition(transition: ChartTransition): string;
}

export const codeNames: Vocabulary = { state: ({ name }) => name, transition: labelOf };

/**
 * No tool draws an arrow from a region, or from the machine itself, to one of its own states well. So such
 * arrows start from an "any state" in it.
 */
function drawableChartOf(machine: AnyStateMachine): Chart {
  const chart = chartOf(machine);
  const { root } = chart;
  const isParallel = root.initial === null;
  const anyIn = (path: string): string => (path ? `${path}.any` : 'any');
  const transitions = chart.transitions.map((one) => {
    const isFromRegion = isParallel
      ? root.children.some(({ path }) => path === one.from)
      : one.from === '' && one.to;
    return isFromRegion ? { ...one, from: anyIn(one.from) } : one;
  });
  const withAny = (region: ChartState): ChartState => {
    const any = {
      path: anyIn(region.path),
      name: 'any state',
      description: null,
      initial: null,
      children: [],
    };
    return transitions.some(({ from }) => from === any.path)
      ? { ...region, children: [...region.children, any] }
      : region;
  };
  return {
    root: isParallel ? { ...root, children: root.children.map(withAny) } : withAny(root),
    transitions,
  };
}

/** One arrow for each pair of states, labelled with every event that leads along it. */
function arrowsOf({ transitions }: Chart): { from: string; to: string; along: ChartTransition[] }[] {
  const arrows = new Map<string, { from: string; to: string; along: ChartTransition[] }>();
  for (const transition of transitions) {
    const { from, to } = transition;
    if (to === null) continue;
    const arrow = arrows.get(`${from} ${to}`) ?? { from, to, along: [] };
    arrow.along.push(transition);
    arrows.set(`${from} ${to}`, arrow);
  }
  return [...arrows.values()];
}

/** The events that a state takes without leaving it. */
function eventsKeptBy({ transitions }: Chart, path: string, words = codeNames): string[] {
  const kept = transitions.filter(({ from, to }) => from === path && to === null);
  return [
    ...new Set(kept.flatMap((one) => words.transition(path === '' ? { ...one, guard: null } : one) || [])),
  ];
}

export function toMermaid(machine: AnyStateMachine): string {
  const chart = drawableChartOf(machine);
  const { root } = chart;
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
    ...body(root, '  '),
    ...arrowsOf(chart).map(
      ({ from, to, along }) =>
        `  ${idOf(from)} --> ${idOf(to)}: ${along.map(labelOf).join(root.initial ? ', ' : '<br>')}`,
    ),
    ...(root.initial ? root.children : root.children.flatMap(statesFrom)).flatMap(({ path }) => {
      const kept = eventsKeptBy(chart, path);
      return kept.length ? [`  ${idOf(path)} --> ${idOf(path)}: ${kept.join(', ')}`] : [];
    }),
    ...(anywhere.length ? [`  note left of ${root.initial}: In any state - ${anywhere.join(', ')}`] : []),
    '',
  ].join('\n');
}

/**
 * Graphviz packs regions before it turns the drawing for `rankdir=LR`, so one row of them becomes a column.
 * With `newrank` too, it would lose their frames and names.
 */
const stacked = 'pack=true packmode="array_cul1"';

/**
 * Graphviz source. Each state has the id `state-<path>` and each arrow `arrow-<from>-<to>`, with `_` for
 * the dot in a path, so that a page can mark them in the SVG.
 */
export function toDot(machine: AnyStateMachine, words = codeNames): string {
  const chart = drawableChartOf(machine);
  const { root } = chart;
  const groups = new Map(
    root.children
      .flatMap(statesFrom)
      .filter(({ initial }) => initial)
      .map((state) => [state.path, state]),
  );
  // The regions of a parallel machine are read one at a time, so each says what it is for.
  const explained = ({ description }: ChartState): string[] =>
    root.initial || !description ? [] : (description.match(/\S.{0,44}(?=\s|$)/g) ?? []);
  const node = (state: ChartState, indent: string): string[] => {
    const { path, description, children } = state;
    const text = [
      words.state(state),
      ...explained(state),
      ...eventsKeptBy(chart, path, words).map((event) => `↺ ${event}`),
    ].join('\\n');
    const attributes = [
      `id="state-${idOf(path)}"`,
      `label="${text}"`,
      `tooltip=${JSON.stringify(words === codeNames ? (description ?? path) : path)}`,
    ];
    if (children.length === 0) return [`${indent}${idOf(path)} [${attributes.join(' ')}]`];
    return [
      `${indent}subgraph cluster_${idOf(path)} {`,
      `${indent}  graph [${attributes.join(' ')} style=rounded labeljust=l labelloc=t fontsize=12]`,
      ...(!root.initial && root.children.includes(state)
        ? [`${indent}  start_${path} [shape=point width=0.12]`]
        : []),
      ...children.flatMap((child) => node(child, `${indent}  `)),
      `${indent}}`,
    ];
  };
  // Graphviz joins nodes only, so an arrow to or from a group is clipped at the group's edge.
  const anchor = (path: string): string => {
    const initial = groups.get(path)?.initial;
    return initial ? anchor(initial) : idOf(path);
  };
  const clip = (end: string, path: string, other = ''): string =>
    groups.has(path) && !isInside(other, path) ? ` ${end}=cluster_${idOf(path)}` : '';
  const anywhere = eventsKeptBy(chart, '', words);
  return [
    `digraph ${machine.id} {`,
    `  graph [compound=true ${root.initial ? 'newrank=true' : stacked} rankdir=LR nodesep=0.25 ranksep=0.3 fontname=Helvetica fontsize=10${anywhere.length ? ` label="In any state: ${anywhere.join(', ')}"` : ''}]`,
    '  node [shape=box style=rounded fontname=Helvetica fontsize=12]',
    '  edge [fontname=Helvetica fontsize=10 arrowsize=0.7]',
    ...(root.initial ? ['  start [id="start" shape=point width=0.12]'] : []),
    // The regions are stacked from the bottom up.
    ...(root.initial ? root.children : root.children.toReversed()).flatMap((state) => node(state, '  ')),
    ...(root.initial
      ? [`  start -> ${anchor(root.initial)} [id="arrow-start"${clip('lhead', root.initial)}]`]
      : root.children.map(({ path }) => `  start_${path} -> ${anchor(path)}`)),
    ...arrowsOf(chart).map(({ from, to, along }) => {
      const label = along.map((one) => words.transition(one)).join('\\n');
      const tooltip = words === codeNames ? '' : ` labeltooltip="${along.map(labelOf).join(', ')}"`;
      const attributes = `id="arrow-${idOf(from)}-${idOf(to)}" label="${label}"${tooltip}`;
      return `  ${anchor(from)} -> ${anchor(to)} [${attributes}${clip('ltail', from, to)}${clip('lhead', to, from)}]`;
    }),
    '}',
    '',
  ].join('\n');
}
