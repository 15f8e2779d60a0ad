/** The home page's questions, the actions, the lists, and the printed story. */
export const actionStyles = `
[data-live] { display: grid; grid-template-columns: 100%; gap: 14px; }
.questions { display: grid; grid-template-columns: repeat(3, 1fr); gap: 14px; }
.question { display: grid; align-content: start; gap: 4px; border-top: 4px solid var(--tone); }
.answer { color: var(--tone); font-size: 22px; font-weight: 700; }
.brief li { display: flex; justify-content: space-between; gap: 10px; padding: 2px 0; }
.brief strong, .phone, .unbroken, .list time, .list .id { white-space: nowrap; }
.brief strong { flex: none; }
.brief small { display: inline-block; }

.actions { display: flex; flex-wrap: wrap; align-items: center; gap: 6px 10px; }
.exceptions .actions { gap: 4px 14px; margin-top: 6px; font-size: 13px; }
.exceptions .button { min-height: 0; padding-block: 3px; font-size: 13px; }
.bulk { margin-top: 12px; font-size: 13px; }
.resolve[open] { flex-basis: 100%; }
.gone .what::before { content: 'This has left the list since you opened it.'; color: var(--bad); font-weight: 600; }
.action { margin: 8px 0 2px; }
.action > a { align-self: center; }
fieldset { display: grid; flex-basis: 100%; gap: 4px; margin: 0; padding: 0; border: 0; }
legend { padding: 0 0 4px; color: var(--muted); font-size: 12px; }
fieldset label { display: flex; gap: 8px; }
input:is([type=radio], [type=checkbox]) { flex: none; width: 18px; height: 18px; min-height: 0; margin: 1px 0; vertical-align: middle; }
.fields { display: flex; flex-wrap: wrap; gap: 8px 10px; margin: 10px 0; }
.choices { display: grid; grid-template-columns: repeat(auto-fill, minmax(140px, 1fr)); gap: 6px; }
.choices a { display: block; height: 100%; padding: 6px 10px; border: 1px solid var(--line); border-radius: 6px; color: var(--text); text-decoration: none; }
.choices a:hover, .choices [aria-current=step] { border-color: var(--accent); background: var(--accent-wash); }
.customer { margin-top: 10px; padding: 5px 10px; border-radius: 6px; background: var(--accent-wash); }
.customer + .timeline > :first-child { border-top: 0; }
.timeline small { display: block; }
.edi { margin: 4px 0 0; font: 11px/1.35 var(--mono); white-space: pre-wrap; columns: 300px; }
.list td { padding-block: 6px; }
.list + .pager { margin-top: 8px; }
.in-hand { margin-top: 4px; padding: 4px 10px; border-radius: 6px; background: var(--accent-wash); }
.typed { text-align: left; }
.typed dd { max-height: 14em; overflow-y: auto; white-space: pre-wrap; }
.action > :is(table, .rows) { flex-basis: 100%; }
.list details { white-space: normal; }
:target { border-color: var(--accent); }

@media (max-width: 1000px) {
  .questions { grid-template-columns: 100%; }
}
@media screen {
  @container (max-width: 620px) {
    .list thead { display: none; }
    .list tr { display: block; padding: 6px 0; }
    .list td { display: block; padding-block: 1px; }
    .list td:empty { display: none; }
    .list td::before { content: attr(data-heading); display: inline-block; width: 98px; color: var(--muted); }
  }
}
@media print {
  body { background: none; font-size: 11px; }
  .top, .skip, .notice, form, .actions, .pager { display: none; }
  main { display: block; padding: 0; }
  main > * { margin-bottom: 12px; }
  a { color: inherit; text-decoration: none; }
  .card { padding: 0; border: 0; container-type: normal; }
  .timeline > li, tr { break-inside: avoid; }
  .timeline > li { grid-template-columns: 120px 66px 1fr; }
  h2, h3 { break-after: avoid; }
  table { font-size: 10px; }
  .edi { font-size: 8px; columns: 2; }
}
`;
