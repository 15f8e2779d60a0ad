// The parts of the manual that come from the code, each by the name of its mark.
import { views } from '../../dist/stores/views.js';
import { machines } from '../../dist/machines/catalog.js';
import { toMermaid } from '../../dist/machines/diagrams.js';
import { powerTable } from '../../dist/machines/power-table.js';
import { defaultLayout } from '../../dist/market/layout.js';
import { defaultDeadlines } from '../../dist/market/market.js';
import { tdspProfiles } from '../../dist/market/tdsps.js';
import { exceptionKinds, outcomesOf } from '../../dist/rules/exceptions/kinds.js';
import { routes } from '../../dist/server/api/routes.js';
import { runbook, runbookParts } from '../../dist/server/console/runbook.js';
import { createProgram } from './program.js';
import { problemCodes } from './problem-codes.js';
import { membersOf, problemCodesInUse } from './source.js';

const code = (text) => `\`${text}\``;
const table = (headings, rows) =>
  [headings, headings.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
const chart = (name) => `\`\`\`mermaid\n${toMermaid(machines[name])}\`\`\``;

const keys =
  (path, typeName, heading = 'Key') =>
  () =>
    table(
      [heading, 'Means'],
      membersOf(path, typeName).map(([name, means]) => [code(name), means]),
    );
const keysWithDefaults = (path, typeName, defaults) => () =>
  table(
    ['Key', 'Default', 'Means'],
    membersOf(path, typeName).map(([name, means]) => [code(name), `${defaults[name]}` || 'none', means]),
  );

const termsOf = (command, help = command.createHelp()) => [
  ...help.visibleArguments(command).map((one) => [one.name(), help.argumentDescription(one)]),
  ...command.options.filter(({ hidden }) => !hidden).map((one) => [one.flags, help.optionDescription(one)]),
];

const usageOf = (command, name) =>
  code(
    [
      name,
      ...command.registeredArguments.map((one) => (one.required ? `<${one.name()}>` : `[${one.name()}]`)),
    ].join(' '),
  );

const termTable = (terms) =>
  terms.length > 0
    ? [
        table(
          ['Option', 'Means'],
          terms.map(([term, means]) => [code(term), means]),
        ),
      ]
    : [];

/** The kinds of fact share most of their options, so each option stands once, with who takes it. */
function subcommandTables({ commands }, name) {
  const takers = new Map();
  for (const command of commands) {
    for (const term of termsOf(command).map((one) => one.join('\n'))) {
      takers.set(term, [...(takers.get(term) ?? []), command.name()]);
    }
  }
  const whoTakes = (names) => {
    const others = commands.map((one) => one.name()).filter((one) => !names.includes(one));
    return others.length < names.length
      ? `All but ${others.map(code).join(', ')}`
      : names.map(code).join(', ');
  };
  return [
    table(
      ['Command', 'Records'],
      commands.map((one) => [usageOf(one, `${name} ${one.name()}`), one.description()]),
    ),
    table(
      ['Option', 'Means', 'For'],
      [...takers].map(([term, names]) => [code(term.split('\n')[0]), term.split('\n')[1], whoTakes(names)]),
    ),
  ];
}

function commandPart(command, name) {
  const own = [
    `## ${name}`,
    `${usageOf(command, name)}: ${command.description().replace(/\.?$/, '.')}`,
    ...termTable(termsOf(command)),
  ];
  const below = !command.parent
    ? command.commands.map((one) => commandPart(one, `${name} ${one.name()}`))
    : command.commands.length > 0
      ? subcommandTables(command, name)
      : [];
  return [...own, ...below].join('\n\n');
}

function problemCodePart() {
  const listed = Object.values(problemCodes).flatMap(Object.keys);
  const missing = [...problemCodesInUse()].filter((one) => !listed.includes(one));
  if (missing.length > 0) throw new Error(`Add to scripts/docs/problem-codes.js: ${missing.join(', ')}.`);
  return Object.entries(problemCodes)
    .map(([where, codes]) =>
      table(
        [where, 'Means'],
        Object.entries(codes).map(([one, means]) => [code(one), means]),
      ),
    )
    .join('\n\n');
}

/** States of `owed` that have the same cells share a column. */
function powerTablePart() {
  const rows = Object.entries(powerTable);
  const columns = new Map();
  for (const state of Object.keys(machines.owed.states)) {
    const cells = rows.map(([, row]) => (row[state] ? code(row[state]) : '')).join();
    columns.set(cells, [...(columns.get(cells) ?? []), code(state)]);
  }
  return table(
    ['`pair` \\ `owed`', ...[...columns.values()].map((states) => states.join(', '))],
    rows.map(([state], index) => [
      code(state),
      ...[...columns.keys()].map((cells) => cells.split(',')[index]),
    ]),
  );
}

const severityWords = { critical: 'Critical', escalating: 'A warning, or critical', warning: 'A warning' };

export const parts = {
  ...Object.fromEntries(Object.keys(machines).map((name) => [name, () => chart(name)])),
  powerTable: powerTablePart,
  commands: () => commandPart(createProgram(), 'txset'),
  routes: () =>
    table(
      ['Under `/api/v1`', 'Role', 'Is'],
      routes.map(({ method, path, role, summary }) => [
        code(`${method.toUpperCase()} ${path}`),
        role,
        summary,
      ]),
    ),
  views: () =>
    table(
      ['View', 'Columns'],
      Object.entries(views).map(([view, { columns }]) => [
        code(view),
        Object.keys(columns).map(code).join(', '),
      ]),
    ),
  problemCodes: problemCodePart,
  errorCodes: keys('src/book/errors.ts', 'TxsetErrorCode', 'Code'),
  findingKinds: keys('src/rules/invoices/finding.ts', 'FindingKind', 'Kind'),
  exceptionKinds: () =>
    table(
      ['Kind', 'Severity', 'Outcomes'],
      Object.entries(exceptionKinds).map(([kind, severity]) => [
        `[${code(kind)}](runbook.md#${kind.toLowerCase()})`,
        severityWords[severity],
        outcomesOf(kind).map(code).join(', '),
      ]),
    ),
  runbook: () =>
    Object.entries(runbook)
      .map(
        ([kind, entry]) =>
          `## ${kind}\n\n${runbookParts.map(([part, heading]) => `- **${heading}.** ${entry[part]}`).join('\n')}`,
      )
      .join('\n\n'),
  emergencyContacts: () =>
    table(
      ['TDSP', 'Call', 'Needs a reconnect request as well'],
      tdspProfiles.map((one) => [one.name, one.emergencyContact, one.emergencyNeedsRequest ? 'Yes' : 'No']),
    ),
  retailerSettings: keys('src/rules/settings.ts', 'Retailer'),
  automaticSettings: keys('src/rules/settings.ts', 'AutomaticSettings'),
  outboundSettings: keys('src/rules/settings.ts', 'OutboundSettings'),
  healthSettings: keys('src/rules/settings.ts', 'HealthLimits'),
  tdspSettings: keys('src/market/tdsps.ts', 'TdspProfile'),
  deadlineSettings: keysWithDefaults('src/market/market.ts', 'Deadlines', defaultDeadlines),
  layoutSettings: keysWithDefaults('src/market/layout.ts', 'Layout', defaultLayout),
};
