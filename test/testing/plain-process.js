// The plain back end behind lines of JSON. Its arguments are the bugs to make, or after --in-turn, one for each reset.
import { createInterface } from 'node:readline';
import { PlainBackEnd } from './plain-back-end.js';

const bugs = process.argv.slice(2);
const isInTurn = bugs[0] === '--in-turn' && bugs.shift();
let backEnd;
function answerTo({ method, args }) {
  if (method === 'reset') backEnd = new PlainBackEnd(...(isInTurn ? [bugs.shift()] : bugs));
  else if (!(method in backEnd)) return { unsupported: true };
  try {
    return { result: backEnd[method]?.(...(method === 'setTime' ? [new Date(args[0])] : args)) ?? null };
  } catch ({ message }) {
    return { error: message };
  }
}

createInterface(process.stdin).on('line', (line) => console.log(JSON.stringify(answerTo(JSON.parse(line)))));
