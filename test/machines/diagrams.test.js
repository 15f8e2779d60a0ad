import { instance } from '@viz-js/viz';
import { describe, expect, it } from 'vitest';
import { assign, setup } from 'xstate';
import { machines } from '../../src/machines/catalog.js';
import { chartOf } from '../../src/machines/chart.js';
import { toDot, toMermaid } from '../../src/machines/diagrams.js';

const statesUnder = ({ children }) => children.flatMap((one) => [one, ...statesUnder(one)]);
const idOf = (path) => path.replaceAll('.', '_');
const create = (config) =>
  setup({ guards: { locked: () => true }, actions: { note: assign({}) } }).createMachine(config);

const door = create({
  id: 'door',
  initial: 'shut',
  on: { knock: { guard: 'locked', actions: 'note' }, ring: { actions: 'note' }, break: '.open' },
  states: {
    shut: {
      description: 'Nobody can pass',
      initial: 'latched',
      states: { latched: { always: { guard: 'locked', target: 'bolted' } }, bolted: {} },
      on: { push: 'open', pull: 'open', lock: '.bolted' },
    },
    open: { on: { wedge: { actions: 'note' }, prop: { actions: 'note' }, '*': 'shut' } },
  },
});

const room = create({
  id: 'room',
  type: 'parallel',
  states: {
    light: {
      initial: 'off',
      on: { flick: '.on', flip: '.on' },
      states: {
        off: { description: 'It is too dark to read, and will be until someone comes in' },
        on: { on: { dim: { actions: 'note' } } },
      },
    },
    fan: { initial: 'still', states: { still: {} } },
  },
});

describe.each(Object.entries(machines))('%s', (name, machine) => {
  const states = statesUnder(chartOf(machine).root);

  it('has its name, and a description of each state', () => {
    expect([machine.id, states.filter(({ description }) => !description).map(({ path }) => path)]).toEqual([
      name,
      [],
    ]);
  });

  it('is drawn with an id on each state, so that a page can mark it', async () => {
    const svg = (await instance()).renderString(toDot(machine), { format: 'svg' }).replaceAll('&#45;', '-');
    expect(states.filter(({ path }) => !svg.includes(`id="state-${idOf(path)}"`))).toEqual([]);
  });
});

describe('in Mermaid', () => {
  it('a machine has one arrow for each pair of states, and says what it takes in any state', () => {
    expect(toMermaid(door).split('\n')).toEqual([
      'stateDiagram-v2',
      '  [*] --> shut',
      '  state shut {',
      '    [*] --> shut_latched',
      '    state "latched" as shut_latched',
      '    state "bolted" as shut_bolted',
      '  }',
      '  state "open" as open',
      '  state "any state" as any',
      '  any --> open: break',
      '  shut --> open: push, pull',
      '  shut --> shut_bolted: lock',
      '  shut_latched --> shut_bolted: [locked]',
      '  open --> shut: any event',
      '  open --> open: wedge, prop',
      '  note left of shut: In any state - knock, ring',
      '',
    ]);
  });

  it('a region has an "any state" only if an arrow starts from it', () => {
    expect(toMermaid(room).split('\n')).toEqual([
      'stateDiagram-v2',
      '  state light {',
      '    [*] --> light_off',
      '    state "off" as light_off',
      '    state "on" as light_on',
      '    state "any state" as light_any',
      '  }',
      '  state fan {',
      '    [*] --> fan_still',
      '    state "still" as fan_still',
      '  }',
      '  light_any --> light_on: flick<br>flip',
      '  light_on --> light_on: dim',
      '',
    ]);
  });
});

describe('in Graphviz', () => {
  async function drawn(machine, words) {
    const { objects, edges, label, rankdir } = (await instance()).renderJSON(toDot(machine, words));
    const nameAt = (index) => objects.find(({ _gvid }) => _gvid === index).name;
    const byName = Object.fromEntries(objects.map((one) => [one.name, one]));
    const arrows = edges.map(({ id, tail, head, label, ltail, lhead }) =>
      [id, nameAt(tail), nameAt(head), label, ltail, lhead].filter(Boolean).join(' '),
    );
    return { byName, edges, arrows: arrows.sort(), label, rankdir };
  }

  it("an arrow to or from a group stops at the group's edge, unless it stays inside", async () => {
    expect((await drawn(door)).arrows).toEqual([
      'arrow-any-open any open break',
      'arrow-open-shut open shut_latched any event cluster_shut',
      'arrow-shut-open shut_latched open push\\npull cluster_shut',
      'arrow-shut-shut_bolted shut_latched shut_bolted lock',
      'arrow-shut_latched-shut_bolted shut_latched shut_bolted [locked]',
      'arrow-start start shut_latched cluster_shut',
    ]);
  });

  it('a state lists the events that keep it, and has its description as a tooltip', async () => {
    expect(await drawn(door)).toMatchObject({
      label: 'In any state: knock, ring',
      rankdir: 'LR',
      byName: {
        start: { shape: 'point' },
        open: { label: 'open\\n↺ wedge\\n↺ prop', tooltip: 'open', shape: 'box' },
        cluster_shut: { label: 'shut', tooltip: 'Nobody can pass' },
      },
    });
  });

  it("other words leave the code's names as tooltips", async () => {
    const { byName, edges } = await drawn(door, {
      state: ({ name }) => name.toUpperCase(),
      transition: () => 'so',
    });
    expect(byName.cluster_shut).toMatchObject({ label: 'SHUT', tooltip: 'shut' });
    expect(edges.find(({ id }) => id === 'arrow-shut-open')).toMatchObject({
      label: 'so\\nso',
      labeltooltip: 'push, pull',
    });
  });

  it('each region has its own start, says what its states are for, and stands below the last', async () => {
    const { byName, arrows } = await drawn(room);
    expect(arrows).toEqual([
      'arrow-light_any-light_on light_any light_on flick\\nflip',
      'start_fan fan_still',
      'start_light light_off',
    ]);
    expect(byName.start_light.shape).toBe('point');
    expect(byName.light_off.label).toBe('off\\nIt is too dark to read, and will be until\\nsomeone comes in');
    const [[, bottomOfLight], [, , , topOfFan]] = ['light', 'fan'].map((name) =>
      byName[`cluster_${name}`].bb.split(',').map(Number),
    );
    expect(topOfFan).toBeLessThanOrEqual(bottomOfLight);
  });
});
