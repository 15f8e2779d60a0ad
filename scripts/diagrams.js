// Redraws each statechart in docs/machines.md, under the heading that names its machine. With --check, only compares.
import { readFileSync, writeFileSync } from 'node:fs';
import { machines } from '../dist/machines/catalog.js';
import { toMermaid } from '../dist/machines/diagrams.js';

const path = 'docs/machines.md';
const page = readFileSync(path, 'utf8');
let redrawn = page;
for (const name of Object.keys(machines)) {
  const block = new RegExp(`(## ${name}\n[^]*?\`\`\`mermaid\n)[^\`]*`);
  if (!block.test(page)) throw new Error(`${path} has no diagram of ${name}.`);
  redrawn = redrawn.replace(block, (_, before) => before + toMermaid(name));
}
if (!process.argv.includes('--check')) writeFileSync(path, redrawn);
else if (redrawn !== page) throw new Error(`The diagrams in ${path} are stale. Run "npm run diagrams".`);
