import { MachineState } from '../machines/machine-state.js';
import type { RegistrationKind } from '../rules/registrations/entries.js';
import { deliverableEvents, waysToEachState } from './models.js';
import { wordFor, type Plot } from './plots.js';
import { RegistrationScript, type RegistrationMove } from './registration-script.js';

const start = MachineState.initial('registration');

function plotOf(kind: RegistrationKind, moves: readonly RegistrationMove[], reachesNewState: boolean): Plot {
  return {
    name: ['registration', kind, ...moves.map(wordFor)].join('-'),
    reachesNewState,
    write(serial) {
      const script = new RegistrationScript(serial, kind);
      for (const move of moves) script.happen(move);
      return script;
    },
  };
}

/** Every move from every state, and an 814_05 that comes too late to count. Only a move-in can take them all. */
function moveInPlots(): Plot[] {
  const ways = waysToEachState('registration', undefined, () => true) as RegistrationMove[][];
  const shortest = new Set(ways.map(String));
  const moves = deliverableEvents('registration') as RegistrationMove[];
  return ways.flatMap((way) =>
    moves
      .filter((move) => start.after(way).can(move) || move === 'response.scheduled')
      .map((move) => {
        const path = [...way, move];
        // What came while a cancel was pending shows only once that cancel is rejected.
        const isHidden = start.after(way).status === 'cancelPending' && start.after(path).hasTag('open');
        const sequel = isHidden && move !== 'cancel.rejected' ? (['cancel.rejected'] as const) : [];
        return plotOf('moveIn', [...path, ...sequel], shortest.has(String(path)));
      }),
  );
}

/** The other kinds share the machine, so they need only their own messages. */
export function registrationPlots(): Plot[] {
  return [
    ...moveInPlots(),
    ...(['switch', 'moveOut'] as const).flatMap((kind) => [
      plotOf(kind, ['response.scheduled', 'meter.read'], true),
      plotOf(kind, ['response.rejected'], false),
    ]),
    ...(['loss', 'csaGain'] as const).flatMap((kind) => [
      plotOf(kind, ['meter.read'], true),
      plotOf(kind, ['cancel.imposed'], false),
      plotOf(kind, ['response.unexecutable'], false),
    ]),
  ];
}
