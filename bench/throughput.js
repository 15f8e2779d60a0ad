import { statSync } from 'node:fs';
import { daily, emptyDb, ingest, newFiles, orders } from './books.js';
import { check, inTurns, near, node, report, reportRatio, secondsFor, show, txset } from './measure.js';
import { writeWaves } from './traffic.js';

const megabytesOf = (paths) => paths.reduce((sum, path) => sum + statSync(path).size / 1e6, 0);
const against = (work, ours, theirs, least) =>
  reportRatio(work, `${show(ours)} against ${show(theirs)}`, theirs / ours, { least });

async function read(reader, paths) {
  const { count } = await node(near('readers.js'), reader, ...paths);
  check(`Sets read by ${reader}`, count, 2 * orders);
}

export async function measureIngest() {
  const [paths, acknowledged] = [daily(orders), daily(orders, { acknowledged: true })];
  let db;
  console.log(`${(2 * orders).toLocaleString('en-US')} transactions, ${megabytesOf(paths).toFixed(0)} MB`);
  const time = await inTurns(5, {
    sets: () => secondsFor(() => read('sets', paths)),
    x12Parser: () => secondsFor(() => read('x12-parser', paths)),
    handRolled: (own = emptyDb('hand.db')) =>
      ingest(paths, own, 2 * orders, (path) => node(near('hand-rolled.js'), own, path)),
    ingest: () => ingest(paths, (db = emptyDb('one.db')), 2 * orders),
    acknowledged: (own = emptyDb('997.db')) =>
      ingest(acknowledged, own, 2 * orders + orders / 500, (path) =>
        txset('ingest', path, '--acknowledge', '--db', own),
      ),
  });
  against('Reading into sets, against x12-parser', time.sets, time.x12Parser, 2);
  against('Four runs of txset ingest, against the hand-rolled tracker', time.ingest, time.handRolled, 1);
  report('The same, with a 997 for each group both ways', show(time.acknowledged));
  const [stored, edi] = [megabytesOf([db]), megabytesOf(paths)];
  reportRatio(
    'The SQLite book, against its EDI',
    `${stored.toFixed(0)} MB against ${edi.toFixed(0)} MB`,
    stored / edi,
    { most: 3 },
  );
}

function waves(count) {
  const paths = newFiles(4);
  writeWaves(paths, count);
  return paths;
}

export async function measureScaling() {
  for (const [name, filesOf] of [
    ['the usual mix', daily],
    ['one kind of set to a run', waves],
  ]) {
    const [paths, tenfold] = [filesOf(orders), filesOf(10 * orders)];
    const once = () => ingest(paths, emptyDb('one.db'), 2 * orders);
    const [before, ten, after] = [
      await once(),
      await ingest(tenfold, emptyDb('ten.db'), 20 * orders),
      await once(),
    ];
    const one = (before + after) / 2;
    reportRatio(`Ten times the traffic, ${name}`, `${show(ten)} against ${show(one)}`, ten / one, {
      most: 11,
    });
  }
}
