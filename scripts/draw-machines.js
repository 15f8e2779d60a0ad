// Draws every machine as SVG. They are fixed, so Graphviz's 4.9 MB is needed here and not by users.
import { mkdirSync, writeFileSync } from 'node:fs';
import { instance } from '@viz-js/viz';
import { releasedMachines } from '../dist/deprecated/catalog.js';
import { machines } from '../dist/machines/catalog.js';
import { codeNames, toDot } from '../dist/machines/diagrams.js';
import { operatorWords } from '../dist/server/console/statechart/words.js';

/**
 * Drawn left to right, these machines would shrink on a page until their labels could not be read. Each has the
 * Graphviz settings that keep its labels apart when it is drawn top to bottom.
 */
const uprightLayouts = {
  fieldOrder: 'nodesep=0.4 newrank=false',
  nonPayReconnect: 'nodesep=0.4 newrank=false',
  switchHold: 'nodesep=0.2 remincross=false',
  pair: 'nodesep=0.3 newrank=false',
  owed: 'nodesep=0.3',
};

/** What each style of the console calls things, and where a long label may break. */
const pageStyles = {
  code: { words: codeNames, breaks: /(?<=[a-z]\.)(?=[a-z])/g },
  plain: { words: operatorWords, breaks: /(?<=(?:"|\\n)\w+) /g },
};

const graphviz = await instance();

function sourceForPage(name, { words, breaks }) {
  const dot = toDot(machines[name], words).replace('fontsize=10 arrowsize', 'fontsize=11 arrowsize');
  if (!uprightLayouts[name]) return dot;
  return dot
    .replace(/rankdir=LR nodesep=\S+ ranksep=\S+/, `rankdir=TB ranksep=0.35 ${uprightLayouts[name]}`)
    .replace(/(?<=" label=)"[^"]*"(?=.*\]$)(?<=->.*)/gm, (label) => label.replace(breaks, '\\n'));
}

const drawForPage = (source) =>
  graphviz
    .renderString(source, { format: 'svg_inline' })
    .replace(/<!--.*?-->|<title>.*?<\/title>/gs, '')
    .replace(/<a xlink:title="([^"]*)">(.*?)<\/a>/gs, '<title>$1</title>$2')
    .replaceAll('&#45;', '-');

const save = (name, style, svg) => writeFileSync(`dist/drawings/${name}.${style}.svg`, svg);

mkdirSync('dist/drawings', { recursive: true });
for (const [name, machine] of Object.entries(releasedMachines)) {
  save(name, 'file', graphviz.renderString(toDot(machine), { format: 'svg' }));
}
for (const name of Object.keys(machines)) {
  for (const [style, look] of Object.entries(pageStyles)) {
    save(name, style, drawForPage(sourceForPage(name, look)));
  }
}
