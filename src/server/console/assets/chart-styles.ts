/** The chart of orders and the statecharts. These rules override the black and white that Graphviz draws. */
export const chartStyles = `
.key { display: inline-flex; align-items: center; gap: 5px; margin-right: 10px; font-size: 12px; vertical-align: middle; }
.key:last-child { margin-right: 0; }
.key i { width: 20px; background: var(--accent); }
.key .present { height: 12px; border-radius: 4px; }
.key .taken { height: 3px; }

.bars { display: block; overflow: visible; }
.bars line { stroke: var(--edge); }
.bars text { fill: var(--muted); font-size: 11px; text-anchor: middle; }
.bars pattern rect { fill: var(--bad); }
rect.done { fill: var(--good); }
rect.open { fill: var(--accent-wash); stroke: var(--accent); }
rect.failed { fill: url(#hatch); }
rect.cancelled { fill: none; stroke: var(--muted); stroke-dasharray: 2 2; }

.alarms { overflow-x: auto; }
.alarms table { width: 100%; border-collapse: collapse; font-size: 12px; }
.alarms :is(th, td) { padding: 4px 6px; border: 1px solid var(--line); text-align: left; white-space: normal; }
.alarms [aria-current] { background: var(--accent); color: var(--on-accent); font-weight: 700; }
.alarms ~ h3 { margin-top: 16px; }

figcaption { margin-top: 8px; color: var(--muted); font-size: 13px; }
figcaption code { color: var(--text); }
.statechart { --faint: color-mix(in srgb, var(--edge) 70%, var(--card)); overflow-x: auto; }
.play .statechart { max-height: max(300px, 100vh - 330px); overflow-y: auto; }
.statechart svg { display: block; max-width: max(100%, 800px); height: auto; margin: auto; }
.statechart .graph > polygon { fill: none; }
.statechart text { fill: var(--text); font-family: Helvetica, Arial, sans-serif; }
.statechart ellipse { fill: var(--text); stroke: none; }
.statechart .cluster path { fill: var(--sunk); stroke: var(--faint); }
.statechart .cluster text { fill: var(--muted); font-weight: 700; }
.statechart .node path { fill: var(--card); stroke: var(--edge); }
.statechart .edge { --ink: var(--faint); }
.statechart .edge path { stroke: var(--ink); }
.statechart .edge polygon { fill: var(--ink); stroke: var(--ink); }
.statechart .edge text {
  fill: var(--muted); stroke: var(--card); stroke-width: 3px; stroke-linejoin: round; paint-order: stroke;
}
.statechart .edge:is([data-mark=possible], :hover) { --ink: var(--muted); }
.statechart .edge:is([data-mark=possible], :hover) text { fill: var(--text); }
.statechart .edge[data-mark=taken] { --ink: var(--accent); stroke-width: 2.5; }
.statechart .edge[data-mark=taken] text { fill: var(--accent); font-weight: 700; }
.statechart [data-mark=visited] path { stroke: var(--accent); }
.statechart .node[data-mark=visited] path { fill: var(--accent-wash); stroke-width: 2; }
.statechart .node[data-mark=present] path { fill: var(--accent); stroke: var(--accent); stroke-width: 4; }
.statechart .node[data-mark=present] text { fill: var(--on-accent); }
`;
