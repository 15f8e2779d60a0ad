/** The transaction sets of a text, each a list of segments that starts with its GS. */
export function setsIn(text, has) {
  const sets = [];
  let rest = text;
  let delimiters;
  while (rest.startsWith('ISA')) {
    if (!delimiters || !has("keeps the first interchange's delimiters")) delimiters = [rest[3], rest[105]];
    const [element, terminator] = has('has fixed delimiters') ? ['*', '~'] : delimiters;
    const pieces = rest.split(terminator);
    const clean = (piece) => {
      if (has('breaks on line ends')) return piece;
      return piece.replace(has('knows LF but not CR') ? /^\n/ : /^[\r\n]+/, '');
    };
    const segments = pieces.map((piece) => clean(piece).split(element));
    const end = segments.findIndex(([tag]) => tag === 'IEA');
    sets.push(...setsOfInterchange(segments.slice(0, end), has));
    if (end < 0 || has('reads only the first interchange')) break;
    rest = pieces
      .slice(end + 1)
      .join(terminator)
      .trimStart();
  }
  return sets;
}

function setsOfInterchange(segments, has) {
  const groups = [];
  for (const segment of segments) {
    if (segment[0] === 'GS') groups.push({ header: segment, sets: [] });
    else if (segment[0] === 'ST') groups.at(-1)?.sets.push([groups.at(-1).header, segment]);
    else groups.at(-1)?.sets.at(-1)?.push(segment);
  }
  return groups
    .slice(0, has('reads only the first group') ? 1 : undefined)
    .flatMap(({ sets }) => sets.slice(0, has('reads only the first set') ? 1 : undefined));
}
