import { expect, it } from 'vitest';
import { purposes } from '../../../src/index.js';
import { consoleWith } from './support.js';

async function play(query, moves = []) {
  const site = await consoleWith([], {
    book: () => Promise.reject(new Error("The user's book was opened.")),
  });
  const page = await site.get(`/playground?${query}&names=code&moves=${moves.join('+')}`);
  const offered = [...page.html.matchAll(/data-move="(.*?)"/g)].map(([, id]) => id);
  return { ...page, offered: offered.filter((id) => !['undo', 'reset'].includes(id)) };
}

const untilFriday = ['day', 'day', 'day', 'day'];

it.each([
  ['N', 'pending.overdueNotOnFriday', 'Mon 2026-03-09'],
  ['Y', 'pending.overdue', 'Fri 2026-03-06'],
])('takes a disconnect with Friday flag %s to %s', async (flag, state, day) => {
  const { words } = await play(`friday=${flag}`, untilFriday);

  expect(words).toContain(`Now in ${state}, after deadline.passed`);
  expect(words).toContain(`may be worked ${day}`);
  expect(words).toContain('Warning Disconnect overdue');
});

it("follows the TDSP's own reading of the flag", async () => {
  expect((await play('tdsp=Oncor')).words).toContain('Now in pending.onTimeNotOnFriday');
});

it.each([
  ['DC001', []],
  ['RC001', ['cancel']],
  ['RD002', ['change', 'cancel']],
])('offers %s only the amendments that its machine takes', async (purpose, amendments) => {
  const { offered } = await play(`purpose=${purpose}`);

  expect(offered.flatMap((id) => /(\w+)\.requested/.exec(id)?.[1] ?? [])).toEqual(amendments);
});

it('strands a customer, and tells it in the order of the moves', async () => {
  const moves = ['reconnect', 'REQ02.response.reject', 'REQ01.response.complete'];

  const { words, offered } = await play('', moves);

  expect(words).toContain('Critical Stranded');
  expect(words).toMatch(/08:02 650_02 Rejected: RWD .* 08:03 650_02 Completed/);
  expect(offered).toContain('reconnect');
});

it.each([
  ['RD002', ['cancel.requested', 'cancel.accepted', 'response.unexecutable'], 'cancelled.closed'],
  ['SH001', ['response.complete', 'hold.confirmed'], 'confirmed.asRequested'],
  ['DC001', ['transmission.rejected'], 'rejected.unread'],
])('plays %s through %s', async (purpose, events, state) => {
  const { words } = await play(
    `purpose=${purpose}`,
    events.map((event) => `REQ01.${event}`),
  );

  expect(words).toContain(`Now in ${state}, after ${events.join(' → ')}`);
});

it('opens every purpose code with a request that breaks no rule', async () => {
  for (const purpose of Object.keys(purposes)) {
    const { words } = await play(`purpose=${purpose}`);

    expect(words, purpose).toContain('Now in pending');
    expect(words, purpose).not.toContain('Rule violation');
  }
});

it.each(['DC001', 'RC002', 'RD002', 'SH001'])(
  'can make any two moves that it offers for %s',
  async (purpose) => {
    const query = `purpose=${purpose}`;
    for (const first of (await play(query)).offered) {
      for (const second of (await play(query, [first])).offered) {
        const { status, words } = await play(query, [first, second]);

        expect(status, `${first} ${second}`).toBe(200);
        expect(words, `${first} ${second}`).not.toMatch(/Unmatched|Rule violation/);
      }
    }
  },
);

it('offers no move past its limit', async () => {
  expect(await play('', Array(40).fill('hour'))).toMatchObject({ status: 200, offered: [] });
});

it.each([
  ['purpose=constructor', []],
  ['tdsp=nobody', []],
  ['date=2026-02-30', []],
  ['', ['REQ01.cancel.requested']],
  ['', Array(41).fill('hour')],
])('refuses what cannot be played: %s %#', async (query, moves) => {
  expect((await play(query, moves)).status).toBe(400);
});
