// npm run test:judge [-- LENGTH] judges longer histories than the tests do, and those in which one message is lost.
import { judgeAutomatic } from './automatic.js';
import { holdWorld } from './hold-world.js';
import { judge, questions } from './judge.js';
import { powerWorld } from './power-world.js';
import { answerStyles } from './world.js';

const longest = Number(process.argv[2] ?? 6);
if (!Number.isInteger(longest) || longest < 2) throw new Error('Give the number of steps, such as 6.');

const byHand = [false, true].flatMap((losesOne) =>
  Object.keys(answerStyles).flatMap((answers) => [
    ['Power', powerWorld, { answers, losesOne, length: longest - Number(losesOne) }],
    ['Holds', holdWorld, { answers, losesOne, length: longest + 2 - Number(losesOne) }],
  ]),
);

const byItself = Object.keys(answerStyles).map((answers) => [
  'Automatic',
  null,
  { answers, length: longest - 1 },
]);

for (const [name, rules, options] of [...byHand, ...byItself]) {
  const { answers, losesOne, length } = options;
  console.log(`\n${name}, ${length} steps, ${answers} answers, ${losesOne ? 'one message' : 'nothing'} lost`);
  const findings = rules ? judge(rules, options) : await judgeAutomatic(options);
  for (const [question, { cases, failures, shortest }] of Object.entries(findings)) {
    const isExcused = losesOne || question === 'guessed' || (question === 'alarm' && answers !== 'timed');
    if (failures > 0 && !isExcused) process.exitCode = 1;
    console.log(
      `  ${questions[question]}: ${failures} of ${cases}${failures > 0 && !isExcused ? ' FAILED' : ''}`,
    );
    if (shortest) console.log(`    '${shortest}'`);
  }
}
