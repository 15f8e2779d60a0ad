import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import ts from 'typescript';

/** The two sibling folders that an import crosses between, or null if either end is a file beside the other. */
function siblingsOf(importer, specifier) {
  if (!specifier.startsWith('.')) return null;
  const [from, to] = [importer, resolve(dirname(importer), specifier)].map((file) =>
    dirname(file).split(sep),
  );
  const depth = from.findIndex((name, index) => name !== to[index]);
  if (depth < 0 || depth >= to.length) return null;
  return [from, to].map((names) => names.slice(0, depth + 1).join(sep));
}

function readGraph(root) {
  const graph = new Map();
  for (const name of readdirSync(root, { recursive: true }).filter((one) => one.endsWith('.ts'))) {
    const file = join(root, name);
    for (const { fileName } of ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles) {
      const [from, to] = siblingsOf(file, fileName) ?? [];
      if (from) graph.set(from, (graph.get(from) ?? new Set()).add(to));
    }
  }
  return graph;
}

function wayBetween(graph, start, goal) {
  const ways = new Map([[start, [start]]]);
  for (const [folder, way] of ways) {
    for (const next of graph.get(folder) ?? []) if (!ways.has(next)) ways.set(next, [...way, next]);
  }
  return ways.get(goal);
}

/** An ESLint rule: no sibling folders under a root import each other, directly or through a third. */
export function noFolderCycles(root) {
  let graph;
  return {
    meta: { type: 'problem', schema: [] },
    create(context) {
      graph ??= readGraph(root);
      const check = ({ source }) => {
        const [from, to] = (source?.value && siblingsOf(context.filename, source.value)) || [];
        const back = from && wayBetween(graph, to, from);
        if (!back) return;
        const circle = [from, ...back].map((folder) => `${folder.split(sep).at(-1)}/`).join(' → ');
        context.report({ node: source, message: `Sibling folders import each other: ${circle}` });
      };
      return {
        ImportDeclaration: check,
        ImportExpression: check,
        ExportAllDeclaration: check,
        ExportNamedDeclaration: check,
      };
    },
  };
}
