// Writes the generated parts of the manual. With --check, it only compares.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { parts } from './docs/parts.js';

const pages = [
  'README.md',
  ...readdirSync('docs', { recursive: true }).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const unused = new Set(Object.keys(parts));
for (const path of pages) {
  const page = readFileSync(path, 'utf8');
  const written = page.replace(/(<!-- generated: (\w+) -->\n)[^]*?(?=<!-- end -->)/g, (_, mark, name) => {
    unused.delete(name);
    return `${mark}\n${parts[name]().trim()}\n\n`;
  });
  if (!process.argv.includes('--check')) writeFileSync(path, written);
  else if (written !== page) throw new Error(`${path} is stale. Run "npm run docs".`);
}
if (unused.size > 0) throw new Error(`No page has a place for ${[...unused].join(', ')}.`);
