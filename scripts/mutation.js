// npm run test:mutation [-- FOLDER...] plants bugs in the machines and rules, and counts those that the tests catch.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Stryker } from '@stryker-mutator/core';

const everyFolder = [
  'src/machines',
  'src/rules',
  ...readdirSync('src/rules', { withFileTypes: true }).flatMap((one) =>
    one.isDirectory() ? `src/rules/${one.name}` : [],
  ),
];
const testsOf = {
  'src/machines': 'test/machines',
  'src/rules/orders': 'test/rules test/book test/machines',
  'src/rules/invoices': 'test/invoices',
};
const resultsOf = (folder) => `temp/mutation/${folder.replaceAll('/', '-')}.json`;

for (const folder of process.argv.length > 2
  ? process.argv.slice(2).map((one) => one.replace(/\/$/, ''))
  : everyFolder) {
  if (!everyFolder.includes(folder)) throw new Error(`Choose from: ${everyFolder.join(', ')}.`);
  await new Stryker({
    // Each folder under src/rules has a run of its own.
    mutate: [`${folder}/${folder === 'src/rules' ? '' : '**/'}*.ts`],
    testRunner: 'quick',
    buildCommand: `node test/mutation/bundle.js ${testsOf[folder] ?? 'test/rules test/book'}`,
    plugins: ['./test/mutation/runner.js', './test/mutation/left-out.js'],
    ignorers: ['leftOut'],
    ignorePatterns: ['/*', '!/src', '!/test', '!/package.json', '!/vitest.config.js'],
    disableTypeChecks: false,
    incremental: true,
    incrementalFile: resultsOf(folder),
    tempDirName: 'temp/stryker',
    reporters: ['progress', 'html'],
    htmlReporter: { fileName: resultsOf(folder).replace(/json$/, 'html') },
    timeoutMS: 8000,
    concurrency: availableParallelism(),
  }).runMutationTest();
}

for (const folder of everyFolder.filter((one) => existsSync(resultsOf(one)))) {
  const mutants = Object.values(JSON.parse(readFileSync(resultsOf(folder), 'utf8')).files).flatMap(
    (file) => file.mutants,
  );
  const count = (...statuses) => mutants.filter(({ status }) => statuses.includes(status)).length;
  const [caught, missed] = [count('Killed', 'Timeout'), count('Survived', 'NoCoverage')];
  console.log(
    `${folder.padEnd(28)}${caught} of ${caught + missed} caught, ${((100 * caught) / (caught + missed)).toFixed(1)}%`,
  );
}
