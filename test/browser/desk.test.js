import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import * as build from '../../src/testing/index.js';
import { now } from '../server/console/support.js';
import { txset, txsetJson } from '../support/command.js';
import { notice } from '../support/weather.js';
import { click, consoleOpener, loading, textOf } from './chromium.js';

const { complete, defaults, dnp, reject, rnp, toEdi } = build;
const openConsole = consoleOpener();
const premise = `/premises/${defaults.esiId}`;
const esiIdOf = (number) => `1044372000000${number}001`;
const mainOf = (page) => textOf(page.getByRole('main'));
const status = (code) => expect.stringContaining(String(code));
const run = (folder, line) => txset(folder, `${line} --now ${now}`);

let controlNumber = 0;
async function ingest(folder, messages) {
  writeFileSync(join(folder, 'more.edi'), toEdi(messages, { controlNumber: (controlNumber += 100) }));
  await run(folder, 'ingest more.edi');
}

function strandingAt(number) {
  const [cut, back] = [
    dnp(`D${number}`, { esiId: esiIdOf(number) }),
    rnp(`R${number}`, `D${number}`, { esiId: esiIdOf(number) }),
  ];
  return [cut, back, reject(back, 'RWD'), complete(cut, '2026-03-03T10:00')];
}

async function resolve(page, note, outcome) {
  await page.getByText('Resolve', { exact: true }).first().click();
  if (outcome) await page.getByLabel(outcome).first().check();
  await page.getByLabel('What was done?').first().fill(note);
  await click(page, 'button', 'Resolve with this note');
}

it("prints one customer's story for the dates that were typed, and finds it by an account that has left", async () => {
  const { page, folder } = await openConsole();
  const next = { customer: { ...dnp('').customer, name: 'NEXT TENANT' } };
  await run(folder, `record payment ${defaults.esiId} --at 2026-03-03 --account OLD-1`);
  await ingest(folder, [
    build.registrationMessage('814_16', 'M1', { ...next, date: '2026-03-03', requestedDate: '2026-03-05' }),
    build.initialRead('M1', '2026-03-05'),
  ]);
  await page.addInitScript(
    () => (globalThis.print = () => (globalThis.printed = globalThis.document.body.innerText)),
  );

  await page.getByRole('searchbox').fill('old-1');
  await click(page, 'button', 'Search');
  expect(await textOf(page.getByRole('alert'))).toContain('Account OLD-1 has left');
  await page.getByLabel('From').fill('2026-03-03');
  await page.getByLabel('To', { exact: true }).fill('2026-03-04');
  await click(page, 'button', 'Print');

  const printed = await page.evaluate('printed');
  expect(printed).toMatch(
    /from 2026-03-03 to 2026-03-04[^]*the power was off[^]*Customer 1 of 2[^]*00:00†[^]*is assumed/,
  );
  expect(printed).not.toMatch(/NEXT TENANT|BGN\*13\*D1/);
});

it('keeps what was typed when the session has ended in another tab, and clears the home page', async () => {
  const token = 'a-token-of-the-night-desk';
  const { page, folder } = await openConsole({ args: ['--token', token], expected: [status(401)] });
  const signIn = async (tab) => {
    await tab.getByLabel('Token').fill(token);
    await click(tab, 'button', 'Sign in');
  };
  await signIn(page);
  const form = await page.context().newPage();
  await form.goto(`${premise}/record?kind=payment`);
  await form.getByLabel('Note').fill('Paid at the counter');
  const other = await page.context().newPage();
  await other.goto('/');
  await click(other, 'button', 'Sign out');

  await loading(page, () => page.clock.fastForward(15_000));
  expect(await mainOf(page)).not.toContain(defaults.esiId);
  await click(form, 'button', 'Record it');
  expect(await mainOf(form)).toMatch(/Nothing was saved.*Paid at the counter/);
  await signIn(form);
  await click(form, 'button', 'Send it now');
  expect((await run(folder, `story ${defaults.esiId}`)).stdout).toContain('Paid at the counter');
});

it('closes just those that it listed, though another has taken the place of one', async () => {
  const { page, folder } = await openConsole({ expected: [status(409)] });
  await ingest(folder, strandingAt(2));
  await page.goto('/close?kind=stranded&before=2026-03-06');
  expect(await page.getByLabel('The power is on').count()).toBe(0);
  await page.getByLabel('What was done?').fill('Old');
  await page.getByLabel('That began before').fill('2026-03-05');
  await click(page, 'button', 'Take 2 exceptions in hand');
  expect(await textOf(page.getByRole('alert').first())).toContain('Nothing was closed');

  await run(folder, `record energized ${esiIdOf(2)} --at 2026-03-05T09:00`);
  await ingest(folder, strandingAt(3));
  await click(page, 'button', 'Take 2 exceptions in hand');
  expect(await textOf(page.getByRole('status'))).toMatch(/Took 1 in hand.* 1 had changed/);
  expect(await txsetJson(folder, `exceptions --now ${now}`)).toMatchObject([{ esiId: esiIdOf(3) }]);
});

it('shows colleagues what is in hand, takes its outcome later, and retracts one resolution of two', async () => {
  const { page } = await openConsole();
  await resolve(page, 'Calling Oncor');
  expect(await mainOf(page)).toMatch(
    /1 premise.*In hand with local.*Calling Oncor.*comes back Sat 2026-03-07 08:00/,
  );
  expect(await mainOf(page)).not.toContain('Nothing needs anyone');

  await resolve(page, 'The lights are on', 'The power is on.');
  await page.goto(premise);
  const line = page.locator('.timeline > li', { hasText: 'The lights are on' });
  await line.getByText('Retract', { exact: true }).click();
  await loading(page, () => line.getByRole('button').click());
  expect(await mainOf(page)).toMatch(/Power is off.*In hand with local.*Calling Oncor/);
});

it('takes special needs for a premise that it has never heard of, and then lists that customer first', async () => {
  const { page, folder } = await openConsole({ path: `/search?q=${esiIdOf(9)}`, expected: [status(404)] });
  await click(page, 'link', 'Record something there all the same');
  await click(page, 'button', 'Record it');
  await ingest(folder, strandingAt(9));
  await page.goto('/');
  expect(await textOf(page.locator('.exceptions h3').first())).toMatch(/Special needs.*D9/);
  expect(await textOf(page.locator('.brief li').first())).toMatch(`${esiIdOf(9)} ✕ Special needs`);
});

it('sends a reconnect at the first press after its priority is changed, and tells a caller when, as that changes', async () => {
  const { page, folder } = await openConsole();
  await run(folder, `record payment ${defaults.esiId} --at ${now} --account A-7`);
  await page.getByRole('searchbox').fill('A-7');
  await click(page, 'button', 'Search');
  const banner = page.getByRole('region', { name: 'Power' });
  expect(await textOf(banner)).toMatch(/Power is off.*for non-payment. Since Tue 2026-03-03 09:19/);

  await click(page, 'link', 'Send a reconnect…');
  await page.getByText('Change the priority').click();
  await page.getByLabel('Priority').selectOption('prepaid');
  await click(page, 'button', 'Send the reconnect');
  expect(await textOf(banner)).toContain('A reconnect is queued');
  expect(await page.locator('a.primary').count()).toBe(0);

  await run(folder, 'outbox --out out');
  await page.clock.fastForward(15_000);
  await banner.getByText('It should be back by Fri 2026-03-06 09:00').waitFor();
  expect(await page.getByRole('heading', { name: 'Timeline' }).count()).toBe(1);
});

it('says why a payment does not count, and keeps a form whose dates are backward', async () => {
  const { page } = await openConsole({ path: `${premise}/record?kind=payment`, expected: [status(400)] });
  await page.getByLabel('When').fill('2026-01-05T09:00');
  await click(page, 'button', 'Record it');
  expect(await textOf(page.getByRole('status'))).toMatch(
    /does not count against disconnect D1: it is dated 2026-01-05/,
  );

  await page.goto(`${premise}/story?from=2026-03-05&to=2026-03-01`);
  expect([await textOf(page.getByRole('alert')), await page.getByLabel('From').inputValue()]).toEqual([
    expect.stringContaining('before the first'),
    '2026-03-05',
  ]);
});

it('shows what a pasted notice would record, then what it catches, and retracts it', async () => {
  const { page, folder } = await openConsole({ path: '/weather' });
  await ingest(folder, [dnp('D5', { esiId: esiIdOf(5), date: '2026-03-05' })]);
  await page.getByLabel('The notice').fill(notice([['DALLAS', '3/6/2026', '3/8/2026', '3/9/2026']]));
  await click(page, 'button', 'See what it would record');
  expect([await mainOf(page), await txsetJson(folder, 'moratoriums')]).toEqual([
    expect.stringMatching(/Dallas Fri 2026-03-06 Sun 2026-03-08/),
    [],
  ]);

  await click(page, 'button', 'Record these');
  expect(await mainOf(page)).toMatch(/Dallas .* A TDSP's notice .*D5/);
  await page.getByText('Retract', { exact: true }).click();
  await click(page, 'button', 'Yes, retract it');
  expect(await mainOf(page)).toContain('The book knows of none');
});

it('reads and retracts the resolution of a transaction that matches nothing', async () => {
  const { page, folder } = await openConsole();
  await ingest(folder, [complete('LOST')]);
  await page.goto('/?kind=unmatched');
  await resolve(page, 'From our old system');
  await click(page, 'link', 'Resolved unmatched transactions');
  expect(await mainOf(page)).toMatch(/LOST.*From our old system/);
  await page.getByText('Retract', { exact: true }).click();
  await click(page, 'button', 'Yes, retract it');
  expect(await txsetJson(folder, `exceptions --kind unmatched --now ${now}`)).toHaveLength(1);
});

it.each([
  [
    'AK1*MO*7~AK2*650*0001~AK3*REF*9**8~AK4*2*127*7*ZZ999~AK5*R*5~AK9*R*1*1*0',
    /rejects what was sent.*REF that is segment 9.*element 2.*not a valid code.*ZZ999.*accepted: 0/,
  ],
  ['AK1*MO*7~AK2*650*0001~AK5*Q', /no AK9.*AK501 must be one of/],
  [
    'BGN*13*D1*20260302****72*IT~N1*8S*ONCOR*9*1039940674000~N1*SJ*X*1*123456789~REF*8X*DC001~REF*Q5**10443720000000001',
    /would not send it.*Requested date is required.*Address is required.*Customer name is required/,
  ],
])('explains what is wrong with %s', async (body, words) => {
  const { page } = await openConsole({ path: '/explain' });
  const [isa, gs] = toEdi(build.acknowledgement(7)).split('~');
  const set = `ST*${body.startsWith('AK') ? 997 : 650}*0001~${body}~SE*${body.split('~').length + 2}*0001~`;
  await page
    .getByLabel('EDI')
    .fill(body.startsWith('AK') ? `${isa}~${gs}~${set}GE*1*1~IEA*1*000000001~` : set);
  await click(page, 'button', 'Explain and check');
  expect(await mainOf(page)).toMatch(words);
});

it("keeps the playground's present state on a laptop's screen, and follows the reconnect", async () => {
  const { page } = await openConsole({
    path: '/playground?purpose=DC001',
    viewport: { width: 1366, height: 700 },
  });
  for (const move of [/complete|does it|worked/i, 'Send a reconnect']) {
    await loading(page, () => page.getByRole('link', { name: move }).first().click());
    const { y, height } = await page.locator('.node[data-mark=present]').boundingBox();
    expect([y > 0, y + height < 700]).toEqual([true, true]);
  }
  expect(await page.locator('section:has(.statechart) h2').innerText()).toContain('Reconnect');
});
