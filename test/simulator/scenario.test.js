import { describe, expect, it } from 'vitest';
import { createOrderBook, memoryStore } from '../../src/index.js';
import { parseScenario, runScenario, shippedScenarios } from '../../src/simulator/index.js';
import { folderWith, txset } from '../support/command.js';

describe('the shipped scenarios', async () => {
  const endings = {
    'cancel-accepted': ['M1 cancelled'],
    'change-accepted': ['D1 completed 2026-03-12'],
    'disconnect-and-reconnect': ['D1 completed 2026-03-03', 'R1 completed 2026-03-03'],
    'friday-authorized': ['D1 completed 2026-03-06'],
    'friday-not-authorized': ['D1 completed 2026-03-09'],
    moratorium: ['D1 unexecutable', 'D3 completed 2026-02-02'],
    'reconnect-overtakes-disconnect': ['D1 completed 2026-03-03', 'R1 rejected', 'stranded'],
    'reconnect-stops-disconnect': ['D1 unexecutable', 'R1 unexecutable'],
    'switch-hold': ['H1 confirmed', 'H2 confirmed'],
  };

  async function replay(timeline) {
    let now;
    const book = createOrderBook({ store: memoryStore(), clock: () => now });
    for (const { at, edi, fact } of timeline) {
      now = at;
      if (edi) {
        expect(await book.ingest(edi)).toMatchObject({ refused: 0, problems: [{ code: 'testInterchange' }] });
      }
      if (fact) expect(await book.record(fact)).toMatchObject({ outcome: 'recorded' });
    }
    const orders = (await book.orders()).map(({ reference, status, completedDate }) =>
      [reference, status, completedDate].filter(Boolean).join(' '),
    );
    return [...orders, ...(await book.exceptions()).map(({ kind }) => kind)];
  }

  it.each(await shippedScenarios())(
    '$name ends as it says for any seed, in a timeline that a fresh book can replay',
    async (scenario) => {
      for (const seed of [1, 2, 3, 4, 5]) {
        const { timeline, disagreements, expectations } = await runScenario(scenario, { seed });
        const times = timeline.map(({ at }) => Date.parse(at));

        expect(await replay(timeline)).toEqual(endings[scenario.name]);
        expect(times).toEqual(times.toSorted((a, b) => a - b));
        expect([disagreements, expectations.failures, expectations.checked > 0]).toEqual([0, [], true]);
      }
    },
  );
});

describe('a scenario file', () => {
  const premises = 'premises: [{ esiId: 1008901000000000000041 }]\n';
  const withSteps = (...steps) => `${premises}steps:\n${steps.map((step) => `  - { ${step} }\n`).join('')}`;
  const at = 'at: 2026-03-02T09:00';
  const pays = `${at}, record: { kind: payment }`;

  it.each([
    ['YAML', withSteps(`${at}, request: { purpose: MT001, newReference: 0012, zip: 07001 }, delayHours: 2`)],
    [
      'JSON',
      '\uFEFF{\r\n\t"premises": [{"esiId": 1008901000000000000041}],\r\n\t"steps": [{"at": "2026-03-02T09:00", "delayHours": 2,\r\n"request": {"purpose": "MT001", "newReference": "0012", "zip": "07001"}}]}',
    ],
  ])('keeps every digit of a bare number in %s', (_, text) => {
    expect(parseScenario(text, 'tests/meter.test')).toMatchObject({
      name: 'meter',
      premises: [{ esiId: '1008901000000000000041' }],
      steps: [{ request: { newReference: '0012', zip: '07001' }, delayHours: 2 }],
    });
  });

  const bomb = [...'bcdefgh'].map(
    (name, index) => `${name}: &${name} [${`*${'abcdefg'[index]},`.repeat(9)}]`,
  );
  it.each([
    [
      'a misspelt key',
      withSteps(`${at}, reqest: {}`),
      'line 3: steps[0].reqest: there is no such key. Did you mean "request"?',
    ],
    [
      'a misspelt field',
      withSteps(pays, `${at}, request: { purpos: DC001 }`),
      'line 4: steps[1].request.purpos: there is no such key. Did you mean "purpose"?',
    ],
    ['no purpose', withSteps(`${at}, request: {}`), 'steps[0].request.purpose: is required'],
    [
      'a cancel of nothing',
      withSteps(`${at}, request: { action: cancel }`),
      'request.reference: is required',
    ],
    ['two things in a step', withSteps(`${pays}, notice: { action: suspend }`), 'must have exactly one of'],
    [
      'a protection with no reason',
      withSteps(`${at}, record: { kind: protected }`),
      'line 3: steps[0].record.reason: is required',
    ],
    ['a retraction of nothing', withSteps(`${at}, retract: payment`), 'has nothing to take back'],
    ['the loss of an unknown answer', withSteps(`${at}, lose: D1`), 'names no request'],
    [
      'a second retraction of one fact',
      withSteps(pays, `${at}, retract: payment`, `${at}, retract: payment`),
      'has nothing to take back',
    ],
    ['an expectation of no orders', withSteps(`${at}, expect: { orders: {} }`), 'checks nothing'],
    ['an empty expectation', withSteps(`${at}, expect: {}`), 'checks nothing'],
    ['a misspelt expectation', withSteps(`${at}, expect: { powerOwd: true }`), 'Did you mean "powerOwed"?'],
    ['a delay with no request', withSteps(`${pays}, delayHours: 1`), 'applies to a request only'],
    [
      'an ambiguous date',
      withSteps('at: 03/02/2026, record: { kind: payment }'),
      'steps[0].at: must be a date and time',
    ],
    ['steps out of order', withSteps(pays, pays.replace('09:00', '08:00')), 'line 4: steps[1].at: is before'],
    [
      'an unlisted premise',
      withSteps(`${at}, record: { kind: payment, esiId: 1 }`),
      'is not among the premises',
    ],
    ['a rounded ESI ID', withSteps(pays).replace(/\d{22}/, '1.04437E+16'), 'has lost its digits'],
    ['a key given twice', withSteps(`${pays}, ${at}`), 'line 3: "at" is given twice'],
    ['a missing bracket', 'steps: [', 'line 1: It is neither JSON nor YAML'],
    ['a Markdown fence', `\`\`\`yaml\n${withSteps(pays)}\`\`\``, 'Remove the ``` lines'],
    ['two documents', `${withSteps(pays)}---\n${withSteps(pays)}`, 'A second document'],
    ['nothing', '', 'It is no scenario'],
    ['too many steps', withSteps(...Array(501).fill(pays)), 'more than the limit of 500'],
    ['too many bytes', '#'.repeat(100_001), 'over the limit of 100000 bytes'],
    ['too many aliases', ['a: &a [1, 1]', ...bomb].join('\n'), 'more than the limit of 100 values'],
    ['an alias to itself', `${premises}steps: &all [*all]`, 'steps[0]'],
    ['deep nesting', `steps: ${'['.repeat(5000)}${']'.repeat(5000)}`, 'story.yaml: It is nested too deeply'],
  ])('is refused for %s', (_, text, message) => {
    expect(() => parseScenario(text, 'story.yaml')).toThrow(
      expect.objectContaining({ code: 'invalidArgument', message: expect.stringContaining(message) }),
    );
  });

  it('is refused for a premise that no TDSP serves', async () => {
    const scenario = parseScenario(withSteps(pays).replace('1008901', '9999999'));

    await expect(runScenario(scenario)).rejects.toThrow(/no TDSP has ESI IDs like 9999999/);
  });
});

describe('a scenario as a test', () => {
  const cut =
    "premises: [{ esiId: '10443720000000011' }]\nsteps:\n  - { at: 2026-03-02T08:00, request: { purpose: DC001, newReference: D1 } }\n";
  const textOf = (...steps) => cut + steps.map((step) => `  - { at: 2026-03-${step} }\n`).join('');
  const played = (...steps) => runScenario(parseScenario(textOf(...steps)));
  const missedIn = ({ timeline }) => timeline.filter(({ kind }) => kind === 'missed');

  it.each([
    [
      'a payment that bounces',
      '03T09:00, record: { kind: payment }, expect: { powerOwed: true }',
      '03T10:00, retract: payment, expect: { powerOwed: false, exceptions: [] }',
    ],
    [
      'a protection',
      '03T09:00, record: { kind: protected, reason: medical, until: 2026-04-01 }, expect: { exceptions: [protectedWhileOff] }',
    ],
    [
      'two payments that both bounce',
      '03T09:00, record: { kind: payment }',
      '03T09:30, record: { kind: payment }',
      '03T10:00, retract: payment, expect: { powerOwed: true }',
      '03T10:30, retract: payment, expect: { powerOwed: false }',
    ],
    [
      'a reference of digits',
      '03T09:00, request: { purpose: RD002, newReference: 0012 }, expect: { orders: { 0012: pending } }',
    ],
    ['a move-in', '03T09:00, record: { kind: movedIn }, expect: { power: on }'],
    ['an answer that is lost', '02T08:01, lose: D1', '03T09:00, expect: { orders: { D1: pending } }'],
  ])('can tell of %s', async (_, ...steps) => {
    const run = await played(...steps);
    expect([run.expectations.failures, run.differences, missedIn(run)]).toEqual([[], [], []]);
  });

  it('fails if an answer that it was to lose had come already', async () => {
    expect((await played('06T09:00, lose: D1')).expectations.failures).toEqual([
      expect.stringContaining('No answer to D1'),
    ]);
  });

  it('says when a reconnect misses its legal deadline, and by how much', async () => {
    // Paid before noon, it must leave by 14:00.
    const pays = '03T09:00, record: { kind: payment }';
    expect(missedIn(await played(pays, '04T08:00, request: { purpose: RC001 }'))).toMatchObject([
      { at: '2026-03-03T14:00:00-06:00', summary: expect.stringMatching(/send the reconnect.*18 h.* late/) },
    ]);
    expect(missedIn(await played(pays))).toMatchObject([{ summary: expect.stringContaining('never') }]);
    expect(missedIn(await played(pays, '03T14:00, request: { purpose: RC001 }'))).toEqual([]);
  });

  it('fails the command if an expectation fails, alone or in a folder', async () => {
    const cwd = folderWith({
      'a-broken.yaml': 'steps: [',
      'b-wrong.yml': textOf('03T09:00, expect: { power: on, orders: { D1: completed, D2: pending } }'),
      'c-right.yaml': textOf('03T09:00, expect: { power: off }'),
      'notes.txt': 'Not a scenario',
    });
    expect(await txset(cwd, 'simulate b-wrong.yml')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/to be on, but .* has off[^]*no such order[^]*2 expectations failed/),
    });
    expect(await txset(cwd, 'simulate .')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(
        /FAIL.*a-broken[^]*line 1[^]*FAIL.*b-wrong[^]*pass.*c-right.yaml\n1 of 3 scenarios pass/,
      ),
    });
    expect((await txset(process.cwd(), 'simulate scenarios')).status).toBe(0);
  });
});
