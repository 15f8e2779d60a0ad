// Reads what the manual needs from the source: doc comments, and the problem codes that it gives.
import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';

const parse = (path) => ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true);

/** The name and the doc comment of each member of an interface, or of a union of strings. */
export function membersOf(path, typeName) {
  const declaration = parse(path).statements.find(({ name }) => name?.text === typeName);
  const members = [
    ...declaration.getText().matchAll(/^ {2}(?:\/\*\* (.*) \*\/\n {2})?(?:\| ')?(\w+)['?:]/gm),
  ];
  return members.map(([, comment, name]) => {
    if (!comment) throw new Error(`${path}: ${typeName}'s ${name} needs a doc comment of one line.`);
    return [name, comment];
  });
}

/** Which argument is the code, in each function that makes a problem. */
const codePositions = { refuse: 0, warn: 0, concern: 0, refusedRow: 1, plainProblem: 1 };

function codeIn(node) {
  if (ts.isPropertyAssignment(node) && node.name.getText() === 'code') return node.initializer;
  if (!ts.isCallExpression(node)) return undefined;
  const name = node.expression.getText().split('.').at(-1);
  return Object.hasOwn(codePositions, name) ? node.arguments[codePositions[name]] : undefined;
}

/** The problem codes that the source spells out. */
export function problemCodesInUse() {
  const found = new Set();
  const visit = (node) => {
    const code = codeIn(node);
    if (code && ts.isStringLiteral(code) && /^[a-z]\w+$/.test(code.text)) found.add(code.text);
    ts.forEachChild(node, visit);
  };
  for (const name of readdirSync('src', { recursive: true })) {
    const path = `src/${name.replaceAll('\\', '/')}`;
    if (path.endsWith('.ts') && !/^src\/(server|rules\/health|testing|survey)\//.test(path)) {
      visit(parse(path));
    }
  }
  return found;
}
