import { expect, it } from 'vitest';
import { drawingOf } from '../../../src/files/package.js';
import { marksOf } from '../../../src/server/console/statechart/marks.js';
import { eventWords, guardWords, wordsForState } from '../../../src/server/console/statechart/words.js';
import { machines } from '../../../src/machines/catalog.js';
import { chartOf, statesFrom } from '../../../src/machines/chart.js';
import { MachineState } from '../../../src/machines/machine-state.js';

const taken = (marks) => [...marks].filter(([, mark]) => mark === 'taken').map(([id]) => id);

it('follows the eventless arrows that a step passes through', () => {
  const step = { event: 'hold.confirmed', from: 'acknowledged.asRequested', to: 'confirmed.asRequested' };
  const path = [{ event: 'response.complete', from: 'pending', to: step.from }, step];

  expect(taken(marksOf('switchHold', step.to, path)).sort()).toEqual([
    'arrow-acknowledged-confirmed_asRequested',
    'arrow-pending-acknowledged',
    'arrow-start',
  ]);
});

it('marks only the guarded arrow that was taken', () => {
  const path = [{ event: 'deadline.passed', from: 'pending.onTime', to: 'pending.overdueNotOnFriday' }];

  expect(taken(marksOf('nonPayDisconnect', path[0].to, path)).sort()).toEqual([
    'arrow-pending_onTime-pending_overdueNotOnFriday',
    'arrow-start',
  ]);
});

it.each(['fieldOrder', 'nonPayDisconnect', 'nonPayReconnect', 'switchHold'])(
  'has an arrow in the drawing for every step that %s can take',
  (name) => {
    const svg = drawingOf(name, 'plain');
    const events = new Set(chartOf(machines[name]).transitions.flatMap(({ event }) => event ?? []));
    const states = new Set([MachineState.initial(name)]);
    for (const state of states) {
      for (const event of events) {
        const { next } = state.step(event);
        states.add(next);
        if (next.path === state.path) continue;
        const marks = marksOf(name, next.path, [{ event, from: state.path, to: next.path }]);
        const drawn = taken(marks).filter((id) => id !== 'arrow-start' && svg.includes(`id="${id}"`));

        expect(drawn, `${state.path} on ${event}`).not.toEqual([]);
        expect(svg).toContain(`id="state-${next.path.replace('.', '_')}"`);
      }
    }
  },
);

it.each(['fieldOrder', 'nonPayDisconnect', 'nonPayReconnect', 'switchHold', 'pair', 'owed'])(
  "has an operator's words for every state and event of %s",
  (name) => {
    const { root, transitions } = chartOf(machines[name]);

    expect(statesFrom(root).filter((state) => state !== root && wordsForState(state) === state.name)).toEqual(
      [],
    );
    expect(
      transitions.filter(({ event, guard }) => (event ? !eventWords[event] : guard && !guardWords[guard])),
    ).toEqual([]);
  },
);
