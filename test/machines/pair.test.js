import { createActor } from 'xstate';
import { expect, it } from 'vitest';
import { eventOf, fieldOrder, pair, replay } from '../../src/index.js';
import {
  accept,
  cancel,
  complete,
  dnp,
  reject,
  request,
  rnp,
  unexecutable,
} from '../../src/testing/builders.js';

const stateAfter = (machine, events) => {
  const actor = createActor(machine).start();
  for (const event of events) actor.send(typeof event === 'string' ? { type: event } : event);
  return actor.getSnapshot();
};

const endings = {
  'reconnect.completed': (to, at) => [complete(to, `2026-03-02T${at.time}`)],
  'reconnect.rejected': (to, at) => [reject(to, 'RWD', at)],
  'reconnect.unexecutable': (to, at) => [unexecutable(to, 'V005', at)],
  'reconnect.unexecutable T019': (to, at) => [unexecutable(to, 'T019', at)],
  'reconnect.cancelled': (to, at) => [cancel(`C${to.reference}`, to, at), accept(`C${to.reference}`, at)],
};

/** Every order in which a disconnect and up to some reconnects can be sent and answered, with its messages. */
function* stories(
  most,
  story = { events: [], messages: [dnp('D1', { time: '08:00:00' })], open: [], sent: 0, answers: [] },
) {
  yield story;
  const { events, messages, open, sent, answers } = story;
  const at = { time: `${String(9 + events.length).padStart(2, '0')}:00:00` };
  const then = (event, more, changes) =>
    stories(most, { ...story, events: [...events, event], messages: [...messages, ...more], ...changes });
  if (sent < most) {
    const reconnect = rnp(`R${sent + 1}`, 'D1', at);
    yield* then('reconnect.sent', [reconnect], { open: [...open, reconnect], sent: sent + 1 });
  }
  // Reconnects differ only in name, so answering the newest stands for answering any.
  for (const [name, build] of open.length > 0 ? Object.entries(endings) : []) {
    const [type, code] = name.split(' ');
    yield* then({ type, code }, build(open.at(-1), at), { open: open.slice(0, -1) });
  }
  if (answers.length === 0) {
    yield* then('disconnect.unworked', [unexecutable(messages[0], 'T018', at)], { answers: ['9'] });
  }
  if (!answers.includes('51')) {
    yield* then('disconnect.completed', [complete(messages[0], `2026-03-02T${at.time}`)], {
      answers: ['51'],
    });
  }
}

it('agrees with the book on whether the power is off and the customer stranded, in every story with two reconnects', () => {
  let count = 0;
  for (const { events, messages } of stories(2)) {
    const state = stateAfter(pair, events);
    const [{ disconnected, exceptions, pairs }] = replay(messages, { now: '2026-03-02T23:00' }).premises;
    const isStranded = exceptions.some(({ kind }) => kind === 'stranded');
    expect([disconnected, isStranded], JSON.stringify(events)).toEqual([
      state.matches('disconnected'),
      state.matches('disconnected.stranded'),
    ]);
    expect(state.matches(pairs[0].state), JSON.stringify(events)).toBe(true);
    count++;
  }
  expect(count).toBeGreaterThan(1000);
});

it('counts many reconnects', () => {
  const events = [
    'disconnect.completed',
    ...Array(7).fill('reconnect.sent'),
    ...Array(6).fill('reconnect.rejected'),
  ];
  expect(stateAfter(pair, events).value).toEqual({ disconnected: 'reconnecting' });
  expect(stateAfter(pair, [...events, 'reconnect.rejected']).value).toEqual({ disconnected: 'stranded' });
});

it('takes a rejected cancel for no rejection of its order, once it is told what the response answers', () => {
  const withdrawal = cancel('C1', request('RD002', 'F1'));
  expect(eventOf(reject(withdrawal, 'WIP'))).toEqual({ type: 'response.reject' });
  expect(
    stateAfter(fieldOrder, [eventOf(withdrawal), eventOf(reject(withdrawal, 'WIP'), withdrawal)]).value,
  ).toBe('pending');
});
