import { checkOptions } from '../../book/arguments.js';
import { parseTransactions } from '../../edi/read.js';
import { centralDate, formatInstant } from '../../market/central-time.js';
import { minute } from '../../market/dates.js';
import type { Fact } from '../../rules/facts/read-fact.js';
import { premiseFactWords } from '../../rules/journal/stored-facts.js';
import type { ServiceRequest } from '../../rules/requests/types.js';
import type { Settings } from '../../rules/settings.js';
import { BackOffice } from '../back-office.js';
import { runOptionsSchema, type RunOptions } from '../options.js';
import { bookRetailer, simulatedSettings } from '../retailer.js';
import { sampleCustomer } from '../sample-customer.js';
import type { Meter } from '../tdsp/records.js';
import { daysCovered } from '../tdsp/weather.js';
import { World } from '../world.js';
import { checkScenario, timeOfStep } from './check.js';
import { describeFieldEvent, describeInterchange } from './narration.js';
import { installMeters, stageAtTdsp } from './staging.js';
import type { Scenario, ScenarioRun, ScenarioStep, TimelineEntry } from './types.js';

/** The settings of the retailer in a scenario. */
export function settingsFor(scenario: Scenario | undefined, given: Settings | undefined): Settings {
  const settings = simulatedSettings(given);
  const staffedOnWeekends = scenario?.staffedOnWeekends ?? settings.retailer.staffedOnWeekends;
  return { ...settings, retailer: { ...settings.retailer, staffedOnWeekends } };
}

/** Plays a scenario's steps, and writes down all that follows from them. */
class Performance {
  readonly timeline: TimelineEntry[] = [];
  private readonly meterAt: (esiId?: string) => Meter;

  constructor(
    private readonly world: World,
    private readonly backOffice: BackOffice,
    scenario: Scenario,
  ) {
    const { market, office, agenda, onArrival } = world;
    this.meterAt = installMeters(world, scenario);
    office.listeners.push((event) => this.note('field', describeFieldEvent(event)));
    world.onArrival = (mail) => {
      const { tdsp, messages, edi } = mail;
      this.note('received', describeInterchange(market, `from ${tdsp.name}`, messages), { edi });
      return onArrival(mail);
    };
    backOffice.onSent = (edi) => {
      const sets = parseTransactions(edi, { layout: market.layout });
      const duns = sets[0]?.set?.group?.receiver;
      const messages = sets.flatMap(({ message }) => message ?? []);
      this.note(
        'sent',
        describeInterchange(market, `to ${duns ? market.tdsp(duns).name : 'the TDSP'}`, messages),
        { edi },
      );
    };
    for (const step of scenario.steps) agenda.at(timeOfStep(step), () => this.play(step));
  }

  private async play(step: ScenarioStep): Promise<void> {
    const { request, record, moratorium, delayHours = 0 } = step;
    this.note('field', stageAtTdsp(this.world, step, this.meterAt));
    if (request) await this.ask(request, delayHours);
    if (record) {
      const { esiId } = this.meterAt(record.esiId);
      const fact = { ...record, esiId, at: formatInstant(this.world.agenda.now) };
      await this.record(fact, `${premiseFactWords[record.kind]} at ${esiId}.`);
    }
    if (moratorium && moratorium.recorded !== false) {
      const { county, from, to } = daysCovered(moratorium);
      await this.record(
        { kind: 'moratorium', county, from, to },
        `The retailer records the moratorium in ${county}.`,
      );
    }
  }

  private async ask(asked: NonNullable<ScenarioStep['request']>, delayHours: number): Promise<void> {
    const { action = 'original', newReference } = asked;
    const { esiId, county } = this.meterAt(asked.esiId);
    const requestedDate = centralDate(this.world.agenda.now);
    const usual = action === 'original' && {
      ...sampleCustomer,
      esiId,
      requestedDate,
      ...(county && { county }),
    };
    const { reference, reasons } = await this.backOffice.request({ ...usual, ...asked } as ServiceRequest);
    if (reference === null) {
      const name = [newReference, action === 'original' ? asked.purpose : `the ${action}`]
        .filter(Boolean)
        .join(' ');
      return this.note('declined', [`The retailer's system will not send ${name}.`, ...reasons].join(' '));
    }
    await this.backOffice.send(Math.round(delayHours * 60) * minute);
    if (delayHours > 0) this.note('field', `${reference} is held up on its way for ${delayHours} h.`);
  }

  private record(fact: Fact, summary: string): Promise<void> {
    this.note('recorded', summary, { fact });
    return this.backOffice.record(fact);
  }

  private note(kind: TimelineEntry['kind'], summary: string | null, more: Partial<TimelineEntry> = {}): void {
    const at = formatInstant(this.world.agenda.now);
    if (summary !== null) this.timeline.push({ at, kind, summary, edi: null, fact: null, ...more });
  }
}

/**
 * Plays a scenario until all of its work is done and delivered.
 * @throws TxsetError if the scenario or an option is at fault.
 */
export async function runScenario(scenario: Scenario, options: RunOptions = {}): Promise<ScenarioRun> {
  checkOptions(options, runOptionsSchema);
  const checked = checkScenario(scenario, 'scenario', () => 'scenario');
  const settings = settingsFor(checked, options.settings);
  const world = new World(Math.min(...checked.steps.map(timeOfStep)), { ...options, settings });
  const backOffice = new BackOffice(world, options.system ?? bookRetailer(settings));
  const { timeline } = new Performance(world, backOffice, checked);
  return { ...(await backOffice.finish()), timeline };
}
