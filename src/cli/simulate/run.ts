import type * as Simulator from '../../simulator/for-command.js';
import type { Settings } from '../../rules/settings.js';
import { count, say } from '../terminal.js';

export type Flags = Partial<Simulator.LinkFaults> &
  Pick<
    Simulator.SimulationOptions,
    'seed' | 'premises' | 'days' | 'tenants' | 'registrations' | 'billing' | 'billingFaults'
  > &
  Partial<Record<'out' | 'keep' | 'outbox' | 'inbox' | 'check', string>> & { list?: boolean };

export interface Run {
  simulator: typeof Simulator;
  scenario: Simulator.Scenario | undefined;
  options: Simulator.RunOptions & { settings: Settings };
}

export async function printEnding(
  { simulator }: Run,
  result: Simulator.SimulationReport,
  isChecked = true,
): Promise<void> {
  const { transactions, orders, disagreements } = result;
  const verdict = isChecked ? count(disagreements, 'disagreement') : 'not checked';
  await say();
  for (const remark of simulator.remarksOn(result)) await say(remark);
  await say(
    `${count(transactions, 'transaction')}, ${count(orders, 'order')}, ${verdict}.`,
    disagreements > 0 ? 'red' : undefined,
  );
}
