/** Cards, lists and tables. */
export const partStyles = `
.card, .tile { padding: 14px 16px; border: 1px solid var(--line); border-radius: 10px; background: var(--card); }
.card { container-type: inline-size; }
.card > header, .power > header {
  display: flex; flex-wrap: wrap; align-items: center; justify-content: space-between; gap: 6px 16px;
}
.card > header { margin-bottom: 10px; }
.card > header > div { font-size: 13px; }
.narrow { display: grid; gap: 12px; width: min(440px, 100%); margin: 10vh auto; }
.empty { display: grid; justify-items: center; gap: 10px; padding: 44px 16px; text-align: center; }
.empty p { max-width: 62ch; color: var(--muted); }
.empty code { white-space: nowrap; }
.notice { padding: 9px 14px; border: 1px solid var(--tone); border-radius: 8px; background: var(--wash); }
.mark { color: var(--tone); }
.badge {
  display: inline-flex; align-items: baseline; gap: 5px; padding: 1px 8px; border-radius: 10px;
  background: var(--wash); color: var(--tone); font-size: 12px; font-weight: 600; white-space: nowrap;
}
h1 .badge { align-self: center; font-size: 13px; }
.pager { display: flex; align-items: center; gap: 8px; padding-top: 12px; border-top: 1px solid var(--line); }
.pager span { margin-right: auto; }

.overview { display: grid; grid-template-columns: 380px 1fr; gap: 14px; }
.tiles { display: grid; grid-template-columns: 1fr 1fr; gap: 14px; }
.tile { display: grid; align-content: center; padding-block: 8px; color: var(--muted); text-decoration: none; }
a.tile:hover { border-color: var(--accent); }
.tile strong { color: var(--tone, var(--text)); font-size: 26px; line-height: 1.2; }
.filters .field { display: flex; align-items: center; gap: 6px; white-space: nowrap; }
.filters label { flex-shrink: 0; }

.exceptions > li {
  display: grid; grid-template-columns: 86px 1fr auto; gap: 4px 12px; padding: 10px 0;
  border-top: 1px solid var(--line);
}
.exceptions > li:last-child { padding-bottom: 2px; }
.exceptions + .pager { margin-top: 10px; }
.exceptions h3 > * { margin-left: 4px; font-weight: 400; }
.exceptions p { max-width: 110ch; }
.due { display: grid; align-content: start; text-align: right; }
.due span { font-size: 12px; }
.critical .due strong { color: var(--bad); }
.resolve form { max-width: 720px; margin: 6px 0; }

.power { padding: 12px 16px; border-left: 5px solid var(--tone); border-radius: 10px; background: var(--wash); }
.power h2 { color: var(--tone); font-size: 19px; }
.power .facts { margin-top: 6px; }
.power li { margin-top: 4px; }
.power .badge { background: var(--card); }
.facts > div { display: grid; grid-template-columns: 108px 1fr; gap: 8px; padding: 3px 0; }
.facts dt { color: var(--muted); }

.rows > li, .timeline > li { padding: 7px 0; border-top: 1px solid var(--line); }
.timeline > li { display: grid; grid-template-columns: 150px 76px 1fr; align-items: baseline; gap: 2px 12px; }
.timeline time { color: var(--muted); font-variant-numeric: tabular-nums; }
table { width: 100%; border-collapse: collapse; font-size: 13px; }
th { color: var(--muted); font-size: 12px; font-weight: 600; text-align: left; overflow-wrap: normal; }
th, td { padding: 3px 8px; vertical-align: baseline; }
tbody tr:nth-child(odd) { background: var(--sunk); }
details > table { margin: 6px 0; }
.segments { table-layout: fixed; }
.segments code { white-space: pre-wrap; }
.segments th:first-child { width: 44%; }
.charges :is(.id, .amount), .charges th { white-space: nowrap; }
.charges .id { width: 1%; }
.amount { text-align: right; font-variant-numeric: tabular-nums; }
.footnote { margin-block: 6px; font-size: 12px; }
.bars + table { margin-top: 10px; }
.problem { margin: 3px 0; }

.moves { display: flex; flex-wrap: wrap; gap: 6px; margin-top: 10px; padding-top: 10px; border-top: 1px solid var(--line); }
.moves h3 { flex-basis: 100%; color: var(--muted); font-size: 12px; }
.moves .button { font-size: 13px; }
.gallery { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(360px, 100%), 1fr)); gap: 14px; }
.gallery h2 { margin-bottom: 6px; }
.steps a { display: block; padding: 6px 10px; border-left: 3px solid var(--line); color: var(--text); text-decoration: none; }
.steps small { display: block; color: var(--muted); }
.steps a:hover { background: var(--sunk); }
.steps a[aria-current=step] { border-color: var(--accent); background: var(--accent-wash); font-weight: 600; }
.steps li:has([aria-current=step]) ~ li a { border-left-style: dotted; color: var(--muted); }

@media (max-width: 1000px) {
  .overview { grid-template-columns: 100%; }
}
@container (max-width: 620px) {
  .exceptions > li { grid-template-columns: auto 1fr; }
  .exceptions > li > :nth-child(2) { grid-area: 2 / 1 / 3 / 3; }
  .timeline > li { grid-template-columns: auto 1fr; }
  .timeline > li > div { grid-column: 1 / 3; }
  .segments thead { display: none; }
  .segments :is(tr, td) { display: block; }
  .segments td + td { padding-top: 0; color: var(--muted); }
  .filters .field { display: grid; flex: 1 1 40%; gap: 2px; }
}
`;
