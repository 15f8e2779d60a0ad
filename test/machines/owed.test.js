import { describe, expect, it } from 'vitest';
import { owed, pair } from '../../src/index.js';
import { chartOf } from '../../src/machines/chart.js';
import { MachineState } from '../../src/machines/machine-state.js';
import { powerTable, rowOf } from '../../src/machines/power-table.js';
import { after } from './walk.js';

const wayTo = {
  no: '',
  asked: 'reconnect.queued',
  paid: 'payment.received',
  protected: 'bar.began',
  cutWhileProtected: 'bar.began disconnect.completed',
  newCustomer: 'customer.arrived',
  waived: 'resolution.notOwed',
  switchedAway: 'customer.switchedAway',
  gone: 'customer.movedOut',
};
const any = Object.keys(wayTo);
const from = (states, to) => Object.fromEntries(states.map((state) => [state, to]));

it.each([
  [
    'a payment counts only for a customer of ours with no better claim',
    'payment.received',
    from(['no', 'asked', 'protected', 'cutWhileProtected', 'waived'], 'paid'),
  ],
  [
    'a bar matters only where nothing else calls for power',
    'bar.began',
    from(['no', 'asked', 'waived'], 'protected'),
  ],
  ['the end of a bar does not make a cut under it lawful', 'bar.ended', { protected: 'no' }],
  ['a cut changes nothing but a bar', 'disconnect.completed', { protected: 'cutWhileProtected' }],
  [
    'a reconnect in the outbox is a claim where there is no other',
    'reconnect.queued',
    from(['no', 'waived', 'switchedAway', 'gone'], 'asked'),
  ],
  [
    'a reconnect that has left shows that someone wants power',
    'reconnect.sent',
    from(['waived', 'switchedAway', 'gone'], 'no'),
  ],
  ['a new customer outweighs all that came before', 'customer.arrived', from(any, 'newCustomer')],
  ['so does a move-out', 'customer.movedOut', from(any, 'gone')],
  [
    'a switch away ends a claim, but not a wrong that was done',
    'customer.switchedAway',
    from(['no', 'asked', 'paid', 'protected', 'waived'], 'switchedAway'),
  ],
  [
    "a customer who is seen again has none of the last one's claims",
    'customer.seen',
    { switchedAway: 'no', gone: 'waived' },
  ],
  [
    "a person's word ends any claim, and brings no customer back",
    'resolution.notOwed',
    { ...from(any, 'waived'), switchedAway: 'gone', gone: 'gone' },
  ],
])('%s', (_, event, moves) => {
  const next = any.map((state) => [state, after(owed, `${wayTo[state]} ${event}`).value]);
  expect(Object.fromEntries(next)).toEqual(
    Object.fromEntries(any.map((state) => [state, moves[state] ?? state])),
  );
});

it('needs no guard', () => {
  expect(chartOf(owed).transitions.filter(({ guard }) => guard)).toEqual([]);
});

describe('the table', () => {
  const claims = ['asked', 'paid', 'protected', 'cutWhileProtected', 'newCustomer'];
  const rows = Object.entries(powerTable);

  it('has a row for each state in which a disconnect holds the power off, or may yet', () => {
    const states = ['threatened', 'disconnected'].flatMap((name) =>
      Object.keys(pair.states[name].states).map((inner) => `${name}.${inner}`),
    );
    expect(Object.keys(powerTable).sort()).toEqual(
      states.filter((state) => state !== 'threatened.stopped').sort(),
    );
  });

  it('leaves no claim out of sight', () => {
    const empty = rows.flatMap(([state, row]) =>
      claims.filter((claim) => !row[claim]).map((claim) => `${state} ${claim}`),
    );
    // No disconnect can be pending and have cut the power.
    expect(empty).toEqual(['threatened.unopposed cutWhileProtected']);
  });

  it.each([
    ['threatened.stopping', 'reconnectLate'],
    ['threatened.stillLive', 'disconnectStillLive'],
    ['disconnected.reconnecting', 'reconnectLate'],
    ['disconnected.stranded', 'stranded'],
  ])('holds us to a reconnect in %s, unless it was waived or the customer has gone', (state, alarm) => {
    expect(powerTable[state]).toEqual(from(['no', 'switchedAway', ...claims], alarm));
  });

  it.each([
    ['threatened.unopposed', { protected: 'disconnectBarred', newCustomer: 'disconnectStillLive' }],
    [
      'disconnected.unopposed',
      { protected: 'protectedWhileOff', cutWhileProtected: 'disconnectBarred', newCustomer: 'stranded' },
    ],
  ])('names in %s what the claim calls for', (state, others) => {
    expect(powerTable[state]).toEqual({ asked: 'reconnectDue', paid: 'reconnectDue', ...others });
  });

  it.each([
    [['reconnect.sent'], 'threatened.stopping'],
    [['reconnect.sent', 'reconnect.completed', 'reconnect.sent'], 'threatened.stopped'],
    [['reconnect.sent', 'reconnect.completed', 'disconnect.completed'], 'disconnected.stranded'],
  ])(
    'takes a disconnect for stopped once any reconnect got through, until it is worked (%j)',
    (events, row) => {
      expect(rowOf(MachineState.initial('pair').after(events))).toBe(row);
    },
  );
});
