import { machines, type MachineInUse } from '../../../machines/catalog.js';
import {
  chartOf,
  type Chart,
  type ChartState,
  type ChartTransition,
  idOf,
  statesFrom,
} from '../../../machines/chart.js';
import type { PathStep } from '../../../rules/orders/order-path.js';

export type Mark = 'present' | 'visited' | 'taken' | 'possible';

const arrowId = ({ from, to }: ChartTransition): string => `arrow-${idOf(from)}-${idOf(to ?? from)}`;

/** Whether a state is this one or lies inside it. */
export const contains = (outer: string, inner: string): boolean =>
  outer === '' || `${inner}.`.startsWith(`${outer}.`);

const stateAt = ({ root }: Chart, path: string): ChartState | undefined =>
  statesFrom(root).find((state) => state.path === path);

export const descriptionOf = (name: MachineInUse, path: string): string | null =>
  stateAt(chartOf(machines[name]), path)?.description ?? null;

function leafOf(chart: Chart, path: string): string {
  const initial = stateAt(chart, path)?.initial;
  return initial ? leafOf(chart, initial) : path;
}

/**
 * The fewest arrows that lead from one state to another on an event. A step of the book names only where
 * the machine came to rest, which may be some eventless arrows further on.
 */
function arrowsAlong(chart: Chart, from: string, event: string | null, to: string): ChartTransition[] {
  const leaving = (state: string, on: string | null): ChartTransition[] =>
    chart.transitions
      .filter((arrow) => arrow.event === on && contains(arrow.from, state))
      .sort((a, b) => b.from.length - a.from.length);
  const routes = event === null ? [[]] : leaving(from, event).map((arrow) => [arrow]);
  for (const route of routes) {
    const end = leafOf(chart, route.at(-1)?.to ?? from);
    if (end === to) return route;
    for (const arrow of leaving(end, null)) if (!route.includes(arrow)) routes.push([...route, arrow]);
  }
  return [];
}

/** What to mark in a machine's diagram, by the ids that `toDot` gives. With no path, only the present is marked. */
export function marksOf(name: MachineInUse, state: string, path?: readonly PathStep[]): Map<string, Mark> {
  const chart = chartOf(machines[name]);
  const marks = new Map<string, Mark>();
  const visit = (leaf: string): void => {
    for (const { path: outer } of statesFrom(chart.root)) {
      if (contains(outer, leaf)) marks.set(`state-${idOf(outer)}`, 'visited');
    }
  };
  for (const arrow of chart.transitions) {
    if (arrow.event !== null && contains(arrow.from, state)) marks.set(arrowId(arrow), 'possible');
  }
  if (path) {
    const start = leafOf(chart, '');
    marks.set('arrow-start', 'taken');
    visit(start);
    for (const { from, event, to } of [{ from: start, event: null, to: path[0]?.from ?? state }, ...path]) {
      for (const arrow of arrowsAlong(chart, from, event, to)) {
        if (arrow.to === null) continue;
        marks.set(arrowId(arrow), 'taken');
        visit(leafOf(chart, arrow.to));
      }
    }
  }
  visit(state);
  return marks.set(`state-${idOf(state)}`, 'present');
}
