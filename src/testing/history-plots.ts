import { historyMoves, HistoryScript, type HistoryMove } from './history-script.js';
import { wordFor, type Plot } from './plots.js';

/** Longer ones would outlast the ten days in which a payment counts. */
const longestHistory = 7;

const nameOf = ({ type, code = '' }: HistoryMove): string => wordFor(type) + code;

function scriptOf(moves: readonly HistoryMove[], serial: number, isChecked: boolean): HistoryScript {
  const script = new HistoryScript(serial);
  for (const move of moves) {
    script.happen(move);
    if (isChecked) script.expectOfPremise();
  }
  return script;
}

/** What someone watching the premise would see, and with it all else that decides what comes next. */
function stateOf(moves: readonly HistoryMove[]): { outward: string; whole: string; next: HistoryMove[] } {
  const script = scriptOf(moves, 0, false);
  const { power, powerOwed, exceptions } = script.expectOfPremise();
  const { disconnects, customer } = script.run;
  const next = historyMoves.filter((move) => script.allows(move));
  const outward = [
    power,
    powerOwed,
    exceptions,
    disconnects.live.some(({ isThreat }) => isThreat),
    !customer.departure,
  ].join();
  const last = [...disconnects.byOrder.values()].at(-1);
  const inward = [
    last?.pair.path,
    last?.owed.path,
    last?.isMissing,
    !customer.arrival,
    customer.payments.length > 0,
  ];
  return { outward, whole: [outward, inward, next.map(nameOf)].join(), next };
}

/** The shortest history for each change that a move can make to what is seen of a premise. */
export function historyPlots(): Plot[] {
  const ways = new Map([['', { ...stateOf([]), way: [] as HistoryMove[] }]]);
  const [changes, plots] = [new Set<string>(), [] as Plot[]];
  for (const { outward: from, next, way } of ways.values()) {
    for (const move of next) {
      const moves = [...way, move];
      const state = stateOf(moves);
      if (!ways.has(state.whole) && moves.length < longestHistory) {
        ways.set(state.whole, { ...state, way: moves });
      }
      if (from === state.outward && move.type !== 'payment.received') continue;
      if (changes.size === changes.add([from, nameOf(move), state.outward].join(' ')).size) continue;
      const name = ['history', ...moves.map(nameOf)].join('-');
      plots.push({ name, reachesNewState: false, write: (serial) => scriptOf(moves, serial, true) });
    }
  }
  // Every step is checked, so a history that another begins with would add nothing.
  return plots.filter(({ name }) => !plots.some((other) => other.name.startsWith(`${name}-`)));
}
