import { historyMoves, HistoryPoint, HistoryScript } from './history-script.js';
import { wordFor, type Plot } from './plots.js';

type Move = (typeof historyMoves)[number];

/** Longer ones would outlast the ten days in which a payment counts. */
const longestHistory = 7;

/** What someone watching the premise would see of its state. */
const outwardly = ({ state }: HistoryPoint): string =>
  state.path
    .split(' ')
    .filter((leaf) => /^(power|disconnect|customer|owed)\./.test(leaf))
    .join();

const nameOf = ({ type, code = '' }: Move): string => wordFor(type) + code;

/** The shortest history for each change that a move can make to what is seen of a premise. */
export function historyPlots(): Plot[] {
  const start = new HistoryPoint();
  const ways = new Map<string, [HistoryPoint, Move[]]>([['', [start, []]]]);
  const [changes, plots] = [new Set<string>(), [] as Plot[]];
  for (const [point, way] of ways.values()) {
    for (const move of historyMoves.filter((one) => point.allows(one))) {
      const [next, moves] = [point.after(move), [...way, move]];
      const key = next.state.path + JSON.stringify(next.known);
      if (!ways.has(key) && moves.length < longestHistory) ways.set(key, [next, moves]);
      const [from, to] = [outwardly(point), outwardly(next)];
      if (from === to && move.type !== 'payment.received') continue;
      if (changes.size === changes.add([from, nameOf(move), to].join(' ')).size) continue;
      plots.push({
        name: ['history', ...moves.map(nameOf)].join('-'),
        reachesNewState: false,
        write(serial) {
          const script = new HistoryScript(serial);
          for (const one of moves) script.happen(one);
          return script;
        },
      });
    }
  }
  // Every step is checked, so a history that another begins with would add nothing.
  return plots.filter(({ name }) => !plots.some((other) => other.name.startsWith(`${name}-`)));
}
