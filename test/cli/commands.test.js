import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { bill, charge, complete, dnp, reject, request, rnp, toEdi } from '../../src/testing/builders.js';
import { customer, esiId, retailer } from '../support/book.js';
import { bin, folderWith, run, txset, txsetJson } from '../support/command.js';

const stranded = toEdi([
  dnp('D1'),
  rnp('R1', 'D1'),
  reject('R1', 'RWD'),
  complete(dnp('D1'), '2026-03-03T09:19'),
]);
const now = '--now 2026-03-03T12:00';
const config = { 'txset.config.json': JSON.stringify({ retailer }) };

async function folderAfter(edi, files) {
  const folder = folderWith({ 'in.edi': edi, ...files });
  await txsetJson(folder, `ingest in.edi ${now}`);
  return folder;
}

describe('ingest', () => {
  it('takes files, folders and standard input, and goes on past a bad one with status 1', async () => {
    const folder = folderWith({ 'scan.pdf': '%PDF-1.4' });
    mkdirSync(join(folder, 'inbox/oncor'), { recursive: true });
    writeFileSync(join(folder, 'inbox/oncor/a.x12'), toEdi(dnp('D1')));
    writeFileSync(join(folder, 'inbox/.partial'), 'ISA');
    expect(
      await txset(folder, 'ingest scan.pdf inbox -', {
        input: toEdi([complete(dnp('D1')), complete(dnp('D2'))]),
      }),
    ).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('Read 3 transactions from 3 files: 2 applied, 1 parked.'),
      stderr: expect.stringMatching(/^error: scan\.pdf: This is a PDF[^\n]*\n$/),
    });
    expect(await txsetJson(folder, 'ingest inbox')).toEqual({
      applied: 0,
      duplicate: 1,
      parked: 0,
      refused: 0,
      skipped: 0,
      problems: [],
    });
  });

  it('uses --db, else TXSET_DB, and --db :memory: leaves no file', async () => {
    const folder = folderWith({ 'in.edi': stranded });
    await txset(folder, '--db a.db ingest in.edi', { env: { TXSET_DB: 'not.db' } });
    await txset(folder, 'ingest in.edi', { env: { TXSET_DB: 'b.db' } });
    await txset(folder, 'ingest in.edi --db :memory:');
    expect(readdirSync(folder)).toEqual(['a.db', 'b.db', 'in.edi']);
  });
});

it('parses without a store, with one element for each set', async () => {
  const folder = folderWith({ 'in.edi': `${toEdi(dnp('D1')).replace('IEA*1', 'IEA*2')}ST*850*1~SE*9*1~` });
  const { status, stdout } = await txset(folder, 'parse in.edi --json');
  expect(JSON.parse(stdout)).toMatchObject([
    { type: '650_01', reference: 'D1', problems: [{ severity: 'warning', element: 'IEA01' }] },
    { type: '850', problems: [{ severity: 'error', code: 'segmentCount', file: 'in.edi', segment: 2 }] },
  ]);
  expect([status, readdirSync(folder)]).toEqual([1, ['in.edi']]);
});

it('shows an order as a timeline, the same in any time zone', async () => {
  const folder = await folderAfter(stranded);
  const outputs = await Promise.all(
    ['UTC', 'Pacific/Kiritimati'].map(
      async (TZ) => (await txset(folder, `show D1 ${now}`, { env: { TZ } })).stdout,
    ),
  );
  expect(outputs[1]).toBe(outputs[0]);
  expect(outputs[0].split('\n').slice(7, 11)).toEqual([
    'Timeline (Central time)',
    '  2026-03-02 08:00  650_01  D1     Disconnect for non-pay requested for 2026-03-02',
    '  2026-03-03 09:19  650_02  COMD1  Completed',
    '',
  ]);
});

it('gives the names of the contract', async () => {
  const folder = await folderAfter(stranded);
  const order = {
    reference: 'R1',
    purpose: 'RC001',
    esiId,
    status: 'rejected',
    requestedDate: '2026-03-02',
    completedAt: null,
    overdue: false,
    nextWorkDate: null,
    reasons: [{ code: 'RWD', text: null }],
  };
  expect(await txsetJson(folder, `orders --status rejected --purpose rc001 --esi-id ${esiId}`)).toMatchObject(
    [order],
  );
  expect(await txsetJson(folder, 'show REJR1')).toMatchObject({ ...order, history: [{}, {}] });
  expect(await txsetJson(folder, `premise ${esiId}`)).toMatchObject({
    esiId,
    disconnected: true,
    switchHold: null,
    orders: [{}, order],
  });
  expect(await txsetJson(folder, 'rebuild')).toEqual({ entries: 4, orders: 2, changes: 0 });
  expect(await txsetJson(folder, 'changes --after 1 --limit 1')).toMatchObject([{ cursor: 2 }]);
  expect(await txsetJson(folder, 'tick')).toEqual({ changes: 0 });
});

it('raises an alarm for a scheduler until the exception is resolved', async () => {
  const folder = await folderAfter(stranded + toEdi(complete('D9')));
  const statuses = () =>
    Promise.all(
      ['', ' --fail-on critical', ' --fail-on warning'].map(
        async (flag) => (await txset(folder, `exceptions${flag}`)).status,
      ),
    );
  expect(await statuses()).toEqual([0, 1, 1]);
  const [{ id }] = await txsetJson(folder, 'exceptions');
  expect(await txset(folder, ['resolve', id, '--note', 'Oncor is on its way'])).toMatchObject({ status: 0 });
  expect(await statuses()).toEqual([0, 0, 1]);
});

it('records and retracts every kind of fact', async () => {
  const folder = await folderAfter(toEdi(dnp('D1')));
  const { id } = await txsetJson(folder, `record payment ${esiId} --at 2026-03-02T10:00 --prepaid`);
  expect(await txsetJson(folder, `exceptions ${now}`)).toMatchObject([
    { kind: 'reconnectDue', dueAt: '2026-03-02T11:00:00-06:00' },
  ]);
  await txsetJson(folder, `record retract ${id}`);
  expect(await txsetJson(folder, `exceptions ${now}`)).toEqual([]);
  const facts = ['plan-paid', 'energized', 'moved-out', 'switched-away', 'hold-added', 'hold-removed'].map(
    (kind) => `${kind} ${esiId} --at 2026-03-02`,
  );
  for (const result of await Promise.all(
    [...facts, 'moratorium --county Dallas --from 2026-03-02 --to 2026-03-03'].map((one) =>
      txsetJson(folder, `record ${one}`),
    ),
  )) {
    expect(result).toEqual({ outcome: 'recorded', id: expect.any(String), problems: [], queued: [] });
  }
});

it('writes the outbox once, for its owner only, and keeps it if the folder cannot be written', async () => {
  const input = JSON.stringify({ ...customer, purpose: 'DC001', esiId, requestedDate: '2026-03-04' });
  const folder = folderWith(config);
  await txsetJson(folder, `request - ${now}`, { input });
  expect(await txset(folder, `outbox --out txset.config.json ${now}`)).toMatchObject({ status: 2 });
  const { files } = await txsetJson(folder, `outbox --out out ${now}`);
  expect(await txsetJson(folder, `outbox --out out ${now}`)).toEqual({ files: [], withdrawn: [] });
  expect(readdirSync(join(folder, 'out'))).toEqual(['1039940674000-000000001.edi']);
  expect(statSync(join(folder, files[0].file)).mode & 0o777).toBe(0o600);
  expect(await txsetJson(folder, 'ingest out')).toMatchObject({ duplicate: 1, problems: [] });
});

it('lists invoices, and their disputes with the amount at stake', async () => {
  const folder = await folderAfter(
    toEdi([bill('I1', [charge('BAS001', 500)], { totalCents: 450 }), bill('I2', [charge('BAS001', 500)])]),
  );
  expect(await txsetJson(folder, `invoices --esi-id ${esiId}`)).toMatchObject([
    {
      number: 'I1',
      esiId,
      status: 'open',
      totalCents: 450,
      dueDate: '2026-04-06',
      findings: [{ kind: 'totalMismatch', amountCents: -50 }],
    },
    { number: 'I2', findings: [] },
  ]);
  expect(parse((await txset(folder, 'invoices --csv')).stdout, { columns: true })).toMatchObject([
    { invoice: 'I1', kind: 'totalMismatch', dollarsAtStake: '0.00', dollarsOverbilled: '-0.50' },
  ]);
});

it('draws a machine in three formats', async () => {
  const draw = async (args) => (await txset(folderWith(), `diagram ${args}`)).stdout;
  expect(await draw('premise')).toContain('claimIfWorked');
  const { id, root, transitions } = JSON.parse(await draw('owed --format json'));
  expect([id, root.children[0]]).toMatchObject(['owed', { path: 'no', description: expect.any(String) }]);
  expect(transitions).toContainEqual({ from: 'no', to: 'paid', event: 'payment.received', guard: null });
  expect(await draw('non-pay-disconnect')).toContain(
    'pending_onTime --> pending_overdue: deadline.passed [fridayAuthorized]',
  );
  expect(await draw('pair --format dot')).toMatch(/^digraph pair/);
  expect(await draw('switchHold --format svg')).toMatch(/<svg[^]*acknowledged/);
});

describe("users' text stays text", () => {
  const hostile = toEdi([
    dnp('=1+1'),
    dnp('0012'),
    reject('0012', 'A13', { reasons: [{ code: '@SUM(A1)', text: '\x1b[2J\u009b"x";=2' }] }),
  ]);

  it('in a spreadsheet', async () => {
    const folder = await folderAfter(hostile);
    const { stdout } = await txset(folder, `orders --csv --esi-id '${esiId}`);
    expect(parse(stdout, { columns: true })).toMatchObject([
      { reference: "'0012", esiId: `'${esiId}`, reasons: `'@SUM(A1)  [2J "x";=2` },
      { reference: "'=1+1" },
    ]);
  });

  it('on a terminal', async () => {
    const folder = await folderAfter(hostile);
    for (const command of [
      'orders',
      'orders --json',
      'show 0012 --edi',
      `premise ${esiId}`,
      'parse in.edi --json',
    ]) {
      const { stdout } = await txset(folder, command);
      expect(stdout).toContain('\\u001b[2J\\u009b');
      expect(stdout.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
    }
  });
});

it.each([
  ['show D2', 1, 'No order has reference D2'],
  ['premise 1', 1, 'nothing for ESI ID 1'],
  ['resolve nothing --note x', 1, 'No open exception'],
  ['record retract nothing', 1, 'Nothing was recorded'],
  [`record payment ${esiId} --at noon`, 1, 'at: must be a date and time'],
  ['record moratorium --county Collin --county Denton --from 2026-03-02 --to 2026-03-03', 2, 'Give it once'],
  ['ingest in.edi missing.edi', 2, 'missing.edi does not exist'],
  ['orders --status open', 2, 'pending, completed'],
  ['orders --now 3/2/2026', 2, '--now'],
  ['orders --db in.edi', 2, 'not a SQLite database'],
  ['orders --db mysql://me:secret@localhost/x', 2, 'postgres://'],
  ['orders --db "postgres://me:secret@localhost/x"', 2, 'postgres://'],
  ['ingest postgres://me:secret@localhost/x', 2, 'me:***@localhost/x does not exist'],
  ['orders --dbb=postgres://me:secret@localhost/x', 2, 'unknown option'],
  ['orders --config none.json', 2, 'none.json does not exist'],
  ['orders --config comma.json', 2, 'comma.json: line 3: '],
  ['orders --config comment.json', 2, 'comment.json: line 2: '],
  ['orders --config key.json', 2, 'key.json: holiday: there is no such key'],
  ['exceptions --fail-on critical --db none.db', 2, 'none.db does not exist'],
  ['request rows.csv', 2, 'Add "retailer"'],
  ['diagram piar', 2, 'Did you mean "pair"?'],
  ['ordrs', 2, 'Did you mean orders?'],
])('"%s" ends with status %i and says why, with no stack trace', async (command, status, words) => {
  const folder = await folderAfter(stranded, {
    'comma.json': '{\n"holidays": [],\n}',
    'comment.json': '{"holidays": [\n// none yet\n]}',
    'key.json': '\uFEFF{"holiday":[]}',
    'rows.csv': 'purpose,esiId\nRC001,1',
  });
  const result = await txset(folder, command);
  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(words) });
  expect(result.stderr).not.toMatch(/\n +at |secret/);
});

it('creates no store by reading, and warns of settings that differ from the store', async () => {
  const folder = folderWith({ 'in.edi': stranded, 'other.json': '{"holidays":["2026-03-04"]}' });
  expect(await txset(folder, 'orders --json')).toMatchObject({
    status: 0,
    stdout: '[]\n',
    stderr: expect.stringContaining('does not exist'),
  });
  expect(existsSync(join(folder, 'txset.db'))).toBe(false);
  await txset(folder, 'ingest in.edi');
  const before = readFileSync(join(folder, 'txset.db'));
  expect(await txset(folder, 'exceptions --config other.json')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('txset rebuild'),
  });
  expect(readFileSync(join(folder, 'txset.db')).equals(before)).toBe(true);
});

it("makes the settings of a rebuild the store's", async () => {
  const folder = folderWith({ 'in.edi': stranded, 'other.json': '{ "holidays": ["2026-03-05"] }' });
  const warning = async () => (await txset(folder, 'exceptions --config other.json')).stderr;
  await txset(folder, 'ingest in.edi');
  expect(await warning()).toContain('other settings');
  expect(await txset(folder, 'rebuild --config other.json')).toMatchObject({ status: 0, stderr: '' });
  expect(await warning()).toBe('');
});

it('ends quietly on a closed pipe', async () => {
  const folder = await folderAfter(
    toEdi(Array.from({ length: 4000 }, (_, index) => request('RD002', `F${index}`))),
  );
  const running = txset(folder, 'orders --json');
  running.child.stdout.once('data', () => running.child.stdout.destroy());
  expect(await running).toMatchObject({ status: 0, stderr: '' });
});

describe('on a terminal', () => {
  // Makes the streams claim to be one, and the clock run fast enough for any ingest to count as long.
  const pretend =
    'data:text/javascript,process.stdout.isTTY=process.stderr.isTTY=true;let t=0;performance.now=()=>t+=500';
  const onTerminal = (cwd, command, env) =>
    run(process.execPath, ['--import', pretend, bin, ...command.split(' ')], {
      cwd,
      env: { TERM: 'xterm', NO_COLOR: '', ...env },
    });

  it('shows a progress bar, and colour unless NO_COLOR is set', async () => {
    const folder = folderWith({ 'in.edi': stranded });
    expect((await onTerminal(folder, 'ingest in.edi')).stderr).toMatch(/^\r\[#+\] 100%.*\r +\r$/);
    expect((await onTerminal(folder, 'orders')).stdout).toContain('\x1b[31mrejected');
    expect((await onTerminal(folder, 'orders', { NO_COLOR: '1' })).stdout).not.toContain('\x1b');
  });
});

describe('premises and resolving', () => {
  it('lists a stranded premise until someone has found the power on, and again when that is retracted', async () => {
    const folder = await folderAfter(stranded);
    expect((await txset(folder, `premises --owed ${now}`)).stdout).toMatch(
      /0001 +off +2026-03-03 09:19 +since 2026-03-02 08:00/,
    );
    const [{ id }] = await txsetJson(folder, `exceptions ${now}`);
    await txsetJson(folder, `resolve ${id} --note checked --outcome power-on --by desk ${now}`);
    expect(await txsetJson(folder, 'premises --power on')).toMatchObject([{ esiId, powerOwed: false }]);
    await txsetJson(folder, `record retract ${id}`);
    expect(
      parse((await txset(folder, 'premises --power off --csv')).stdout, { columns: true, bom: true }),
    ).toHaveLength(1);
    await txsetJson(folder, `record moved-in ${esiId} --at 2026-03-04`);
    expect(await txsetJson(folder, 'premises --owed')).toEqual([]);
  });

  it('keeps in sight what is only in hand', async () => {
    const folder = await folderAfter(stranded);
    const [{ id }] = await txsetJson(folder, `exceptions ${now}`);
    const printed = async (line) => (await txset(folder, `${line} ${now}`)).stdout;

    expect(await printed(`resolve ${id} --note looking`)).toContain(
      'only in hand. It comes back at 2026-03-04 12:00',
    );
    expect(await printed('exceptions')).toContain('1 more in hand');
    expect(await printed(`premise ${esiId}`)).toMatch(/In hand\n.*stranded/);
    expect(await printed('status')).toMatch(/Owed power +1 premise/);
  });

  it('closes many of one kind, and says that those about power will be back', async () => {
    const folder = await folderAfter(stranded);
    const all = `resolve --all --kind stranded --note old ${now}`;
    expect(await txsetJson(folder, `${all} --before 2026-03-03`)).toEqual({ resolved: 0 });
    expect((await txset(folder, `${all} --dry-run`)).stdout).toMatch(/^Would resolve 1 .*\n.*24 hours/);
    expect(await txsetJson(folder, `${all} --outcome not-owed`)).toEqual({ resolved: 1 });
    expect(await txsetJson(folder, 'exceptions')).toEqual([]);
  });

  it.each([
    'resolve --all --note old',
    'resolve --note old',
    'resolve stranded-1 --dry-run --note old',
    'premises --power dark',
  ])('cannot run "%s"', async (line) => expect(await txset(folderWith(), line)).toMatchObject({ status: 2 }));
});

it('records a protection and a heat advisory, and writes outbox files for a gateway in our group', async () => {
  const list = JSON.stringify({
    ...customer,
    esiId,
    purpose: 'DC001',
    requestedDate: '2026-03-04',
    county: 'Dallas',
  });
  const folder = folderWith({ ...config, 'list.jsonl': list });
  const codes = async () =>
    JSON.parse((await txset(folder, `request list.jsonl --json ${now}`)).stdout)[0].problems.map(
      ({ code }) => code,
    );
  const bars = [
    await txsetJson(folder, `record protected ${esiId} --reason master-meter --until 2026-03-31 ${now}`),
    await txsetJson(
      folder,
      'record moratorium --county Dallas --from 2026-03-01 --to 2026-03-01 --cause heat',
    ),
  ];
  expect(await codes()).toEqual(['moratorium', 'protected']);
  for (const { id } of bars) await txsetJson(folder, `record retract ${id}`);
  expect(await codes()).toEqual([]);
  const { files } = await txsetJson(folder, `outbox --out gateway --mode 640 ${now}`);
  expect([files[0].file, 'gateway'].map((path) => statSync(join(folder, path)).mode & 0o777)).toEqual([
    0o640, 0o750,
  ]);
});
