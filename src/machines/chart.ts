import type { AnyStateMachine, AnyStateNode, AnyTransitionDefinition } from 'xstate';

export interface ChartState {
  /** Such as `pending.overdue`. The machine itself has the empty path. */
  path: string;
  name: string;
  description: string | null;
  initial: string | null;
  children: ChartState[];
}

export interface ChartTransition {
  from: string;
  /** Null if the state stays as it is. */
  to: string | null;
  /** Null if it is taken as soon as its guard holds. */
  event: string | null;
  guard: string | null;
}

export interface Chart {
  root: ChartState;
  transitions: ChartTransition[];
}

const pathOfNode = (node: AnyStateNode): string => node.path.join('.');
const childrenOf = (node: AnyStateNode): AnyStateNode[] => Object.values(node.states);

function definitionsOf(node: AnyStateNode): AnyTransitionDefinition[] {
  return [
    ...[...node.transitions.values()].flat(),
    ...(node.always ?? []),
    ...childrenOf(node).flatMap(definitionsOf),
  ];
}

export function describeTransition({
  source,
  target,
  eventType,
  guard,
}: AnyTransitionDefinition): ChartTransition {
  return {
    from: pathOfNode(source),
    to: target?.[0] ? pathOfNode(target[0]) : null,
    event: (eventType as string) || null,
    guard: typeof guard === 'string' ? guard : null,
  };
}

function describeState(node: AnyStateNode): ChartState {
  const [initial] = childrenOf(node).length > 0 ? node.initial.target : [];
  return {
    path: pathOfNode(node),
    name: node.key,
    description: node.description ?? null,
    initial: initial ? pathOfNode(initial) : null,
    children: childrenOf(node).map(describeState),
  };
}

/** A machine's states and transitions as plain data, for drawing and for counting coverage. */
export function chartOf({ root }: AnyStateMachine): Chart {
  return { root: describeState(root), transitions: definitionsOf(root).map(describeTransition) };
}

/** A state's name in a drawing. */
export const idOf = (path: string): string => path.replaceAll('.', '_');

/** A state, and all that lie inside it. */
export const statesFrom = (state: ChartState): ChartState[] => [state, ...state.children.flatMap(statesFrom)];
