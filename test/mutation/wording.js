const hasWords = (text) => /[A-Za-z]{2}[,.:]? +[A-Za-z]/.test(text);

/** Leaves the wording of messages alone: any text that has two words in a row, with all that is inside it. */
export const strykerPlugins = [
  {
    kind: 'Ignore',
    name: 'wording',
    value: {
      shouldIgnore({ node }) {
        const texts =
          node.type === 'StringLiteral'
            ? [node.value]
            : node.type === 'TemplateLiteral'
              ? node.quasis.map(({ value }) => value.raw)
              : [];
        return texts.some(hasWords) ? 'It is wording.' : undefined;
      },
    },
  },
];
