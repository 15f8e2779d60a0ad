import type { AnyStateMachine } from 'xstate';
import { machines, type MachineName } from '../machines/catalog.js';
import { premise } from './premise.js';

/** Every machine that a release has named, for the programs that still ask for one by that name. */
export const releasedMachines: Readonly<Record<MachineName, AnyStateMachine>> = { ...machines, premise };
