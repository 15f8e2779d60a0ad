const hasWords = (text) => /[A-Za-z]{2}[,.:]? +[A-Za-z]/.test(text);

const textsOf = (node) =>
  node.type === 'StringLiteral'
    ? [node.value]
    : node.type === 'TemplateLiteral'
      ? node.quasis.map(({ value }) => value.raw)
      : [];

function shouldIgnore({ node }) {
  if (textsOf(node).some(hasWords)) return 'It is the wording of a message.';
  if (node.type === 'ObjectProperty' && node.key.name === 'types') return "Only XState's types read it.";
}

export const strykerPlugins = [{ kind: 'Ignore', name: 'leftOut', value: { shouldIgnore } }];
