import { describe, expect, it } from 'vitest';
import { MachineState } from '../../src/machines/machine-state.js';
import { models } from '../../src/testing/models.js';

const alarms = [
  'stranded',
  'disconnectStillLive',
  'reconnectFailed',
  'reconnectLate',
  'reconnectDue',
  'disconnectBarred',
];
const each = (type, ...details) => details.map((detail) => ({ type, ...detail }));

/** The model's events, and those that say a premise has several orders open. */
const events = [
  ...models.premise.events,
  ...each('disconnect.sent', { theirs: true }),
  ...each(
    'disconnect.completed',
    { claim: 'promised' },
    { barred: true },
    { onDayOfMoveIn: true },
    { stillPending: 'due' },
    { reconnectPending: true },
    { reconnectPending: false },
  ),
  ...each(
    'disconnect.unworked',
    { stillPending: 'none' },
    { stillPending: 'due', earlier: true },
    { stillPending: 'promised' },
    { reconnectPending: false },
  ),
  ...each('reconnect.queued', { disconnectKnown: true }),
  ...each(
    'reconnect.sent',
    { disconnectKnown: true },
    { disconnectKnown: false },
    { earlier: true },
    { theirs: true },
  ),
  ...each('reconnect.completed', { stillPending: 'due', earlier: true }, { reconnectPending: true }),
  ...each(
    'reconnect.failed',
    { reconnectPending: true },
    { earlier: true },
    { code: 'V005', stillPending: 'due' },
  ),
  ...each('reconnect.cancelled', { reconnectPending: true }),
  ...each('customer.switchedIn', { mayBeWorked: true }),
  ...each('power.confirmed', { stillPending: 'due' }, { reconnectPending: false }),
];

function reachable(input) {
  const ways = new Map([[MachineState.initial('premise', input), []]]);
  for (const [state, way] of ways) {
    for (const event of events) {
      const { next } = state.step(event);
      if (!ways.has(next)) ways.set(next, [...way, event]);
    }
  }
  return ways;
}

describe.each([{ nonPay: true }, { nonPay: false }])('in every reachable state (%j)', (input) => {
  const ways = reachable(input);
  const is = (state, path) => state.snapshot.matches(path);
  const isShowing = (state) => alarms.some((tag) => state.hasTag(tag));
  const isOnItsWay = (state) => is(state, 'reconnect.onItsWay') || is(state, 'reconnect.overtaken');
  const isInSight = (state) => isShowing(state) || isOnItsWay(state);
  const isAtRisk = (state) => !is(state, 'power.on') || is(state, 'disconnect.pending');
  /** The ways to the states that break a rule. */
  const breaking = (holds) =>
    [...ways]
      .filter(([state]) => !holds(state))
      .map(([, way]) => way)
      .slice(0, 1);

  it('which are many', () => expect(ways.size).toBeGreaterThan(200));

  it('power that is owed has a reconnect on its way and within its deadline, or an exception', () => {
    expect(breaking((state) => !state.hasTag('owed') || isInSight(state))).toEqual([]);
    expect(
      breaking((state) => !state.hasTag('owed') || isShowing(state.step('deadline.passed').next)),
    ).toEqual([]);
  });

  it('nothing is owed, and nothing shows, while the power is on and no disconnect is pending', () => {
    expect(breaking((state) => isAtRisk(state) || !(state.hasTag('owed') || isShowing(state)))).toEqual([]);
  });

  it('a reconnect makes power owed', () => {
    expect(breaking((state) => !isAtRisk(state) || state.step('reconnect.sent').next.hasTag('owed'))).toEqual(
      [],
    );
  });

  it('a reconnect in the outbox clears no alarm', () => {
    expect(breaking((state) => !isShowing(state) || isShowing(state.step('reconnect.queued').next))).toEqual(
      [],
    );
  });

  it('any failure but V005 of the last reconnect is critical', () => {
    const isCritical = (state) => isShowing(state) && !state.hasTag('reconnectDue');
    const holds = (state) =>
      !isAtRisk(state) ||
      !isOnItsWay(state) ||
      isCritical(state.step({ type: 'reconnect.failed', code: 'T019' }).next);
    expect(breaking(holds)).toEqual([]);
  });

  it(`a customer's payment ${input.nonPay ? 'makes power owed' : 'changes nothing'}`, () => {
    const holds = (state) => {
      const { next } = state.step('payment.received');
      return input.nonPay ? !isAtRisk(state) || state.hasTag('gone') || next.hasTag('owed') : next === state;
    };
    expect(breaking(holds)).toEqual([]);
  });

  it('power stops being owed only by evidence, a departure, a cancel, a new cycle or a person', () => {
    const keepers = [
      'disconnect.sent',
      'reconnect.queued',
      'reconnect.sent',
      'deadline.passed',
      'payment.received',
      'customer.seen',
      'customer.left',
    ];
    const holds = (state) =>
      !state.hasTag('owed') || keepers.every((type) => state.step(type).next.hasTag('owed'));
    expect(breaking(holds)).toEqual([]);
  });
});
