// Writes a report of each entry point to api/. With --check, only compares, and fails on any difference.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const isCheck = process.argv.includes('--check');
const { exports: entryPoints } = JSON.parse(readFileSync('package.json', 'utf8'));

for (const [subpath, { types }] of Object.entries(entryPoints)) {
  if (!types) continue;
  const name = subpath === '.' ? 'main' : subpath.slice(2);
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: resolve(types),
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          files: [types],
          compilerOptions: { module: 'nodenext', target: 'es2023', strict: true, skipLibCheck: true },
        },
      },
      // A type that an export refers to is part of the promise, even if it is not exported itself.
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: 'api',
        reportTempFolder: 'temp',
        includeForgottenExports: true,
      },
      messages: {
        extractorMessageReporting: { default: { logLevel: 'none' } },
        tsdocMessageReporting: { default: { logLevel: 'none' } },
      },
    },
  });
  const { apiReportChanged, errorCount } = Extractor.invoke(config, {
    localBuild: !isCheck,
    messageCallback: (message) => void (message.handled = message.logLevel !== 'error'),
  });
  const undocumented = [
    ...readFileSync(`temp/${name}.api.md`, 'utf8').matchAll(/@public \(undocumented\)\nexport (\w+ \w+)/g),
  ].map(([, what]) => what);
  const faults = [
    ...undocumented.map((what) => `${what} has no doc comment.`),
    ...(errorCount > 0 ? ['The types cannot be read.'] : []),
    ...(isCheck && apiReportChanged
      ? [
          `The API differs from api/${name}.api.md; see temp/${name}.api.md. If nothing is broken, run "npm run api".`,
        ]
      : []),
  ];
  for (const fault of faults) console.error(`${subpath}: ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
}
