/** Colours, type, controls and the frame of every page. */
export const baseStyles = `
:root {
  color-scheme: light dark;
  --page: #f4f5f7; --card: #fff; --sunk: #f7f8fa; --line: #dde1e7; --edge: #8a93a1;
  --text: #1a2029; --muted: #596372; --accent: #2457c5; --accent-wash: #e9effc; --on-accent: #fff;
  --bad: #b3261e; --bad-wash: #fdeeec; --warn: #855400; --warn-wash: #fdf4de;
  --good: #1b6b3f; --good-wash: #e8f5ed;
  --mono: ui-monospace, 'SF Mono', Menlo, Consolas, 'Liberation Mono', monospace;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #101318; --card: #191d24; --sunk: #14181e; --line: #2c333e; --edge: #6a7584;
    --text: #e5e9ef; --muted: #9ba6b5; --accent: #8ab0ff; --accent-wash: #1d2a45; --on-accent: #0d1526;
    --bad: #ff9d94; --bad-wash: #361d1d; --warn: #eec069; --warn-wash: #302713;
    --good: #7fd3a0; --good-wash: #162b20;
  }
}
.bad { --tone: var(--bad); --wash: var(--bad-wash); }
.warn { --tone: var(--warn); --wash: var(--warn-wash); }
.good { --tone: var(--good); --wash: var(--good-wash); }
.busy { --tone: var(--accent); --wash: var(--accent-wash); }
.plain { --tone: var(--muted); --wash: var(--page); }

* { box-sizing: border-box; min-width: 0; }
body {
  margin: 0; background: var(--page); color: var(--text); overflow-wrap: anywhere;
  font: 14px/1.45 -apple-system, BlinkMacSystemFont, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif;
}
h1, h2, h3, p, ol, ul, dl, dd, figure { margin: 0; padding: 0; }
ol, ul { list-style: none; }
h1 { display: flex; flex-wrap: wrap; align-items: baseline; gap: 4px 10px; font-size: 21px; }
h1 .muted { font-size: 14px; font-weight: 400; }
h2 { font-size: 15px; }
h3 { font-size: 14px; }
a, summary { color: var(--accent); text-underline-offset: 2px; }
summary { width: fit-content; cursor: pointer; font-size: 13px; }
code, .id, textarea { font-family: var(--mono); font-size: 0.93em; }
.muted, .aside { color: var(--muted); }
.aside { display: inline-block; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }

form { display: flex; flex-wrap: wrap; align-items: end; gap: 8px 10px; }
form > span { align-self: center; }
input, select, textarea, button, .button {
  min-height: 32px; max-width: 100%; padding: 5px 10px; border: 1px solid var(--edge); border-radius: 6px;
  background: var(--card); color: var(--text);
}
input, select, button, .button { font: inherit; font-size: 14px; }
textarea { font-size: 13px; resize: vertical; white-space: pre; }
button, .button { display: inline-block; background: var(--sunk); cursor: pointer; text-decoration: none; }
button:hover, .button:hover { border-color: var(--accent); background: var(--accent-wash); }
.primary, .primary:hover { border-color: var(--accent); background: var(--accent); color: var(--on-accent); }
button:disabled { opacity: 0.5; pointer-events: none; }
.field { display: grid; gap: 2px; color: var(--muted); font-size: 12px; }
.grow { flex: 1 1 200px; }
.whole { flex-basis: 100%; }

.unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
.skip { position: absolute; top: -50px; left: 8px; padding: 8px; background: var(--card); }
.skip:focus { top: 8px; }
.top {
  display: flex; flex-wrap: wrap; align-items: center; gap: 8px 20px;
  padding: 10px max(20px, 50% - 640px); border-bottom: 1px solid var(--line); background: var(--card);
}
.brand { display: flex; align-items: center; gap: 8px; color: inherit; font-size: 17px; font-weight: 700; }
.top a { text-decoration: none; }
.top nav { display: flex; flex: 100%; flex-wrap: wrap; gap: 2px; order: 2; }
.top nav a { padding: 6px 10px; border-radius: 6px; color: var(--muted); }
.top nav a:hover { color: var(--text); }
.top nav [aria-current=page] { background: var(--accent-wash); color: var(--accent); font-weight: 600; }
.top form { flex-wrap: nowrap; gap: 6px; }
.top [role=search] { flex: 0 1 440px; margin-right: auto; }
.top input { flex: 1; }
.top button { flex: none; }
.clock { font-size: 13px; }
main { max-width: 1320px; margin: 0 auto; padding: 18px 20px 48px; }
main, .split > div { display: grid; grid-template-columns: 100%; align-content: start; gap: 14px; }
.split { display: grid; grid-template-columns: 340px 1fr; align-items: start; gap: 14px; }

@media (max-width: 1000px) {
  .split { grid-template-columns: 100%; }
}
@media (max-width: 700px) {
  main { padding: 14px 10px 32px; }
  .top { gap: 8px; padding: 10px; }
  .top [role=search] { flex-basis: 100%; order: 1; }
  .top nav { flex-wrap: nowrap; overflow-x: auto; }
  .top nav a { flex: none; padding: 8px; }
  .clock { margin-left: auto; }
  input, select, textarea { font-size: 16px; }
  button, .button { padding-block: 8px; }
  summary { padding-block: 4px; }
}
`;
