import { checkOptions } from '../../book/arguments.js';
import { TxsetError } from '../../book/errors.js';
import type { OrderResponse } from '../../edi/messages.js';
import { parseTransactions } from '../../edi/read.js';
import { centralDate, formatForPeople, formatInstant } from '../../market/central-time.js';
import { minute } from '../../market/dates.js';
import type { Fact } from '../../rules/facts/read-fact.js';
import type { ServiceRequest } from '../../rules/requests/types.js';
import type { Settings } from '../../rules/settings.js';
import { BackOffice } from '../back-office.js';
import { runOptionsSchema, type RunOptions } from '../options.js';
import { bookRetailer, simulatedSettings } from '../retailer.js';
import { sampleCustomer } from '../sample-customer.js';
import type { Meter } from '../tdsp/records.js';
import { daysCovered } from '../tdsp/weather.js';
import { World } from '../world.js';
import { checkScenario, factOf, stepRetractedBy, timeOfStep } from './check.js';
import { surprisesIn } from './expectations.js';
import { withMissedDeadlines } from './missed-deadlines.js';
import { describeFact, describeFieldEvent, describeInterchange } from './narration.js';
import { stagePremises, stageAtTdsp } from './staging.js';
import {
  type Scenario,
  type ScenarioExpectation,
  type ScenarioRun,
  type ScenarioStep,
  type TimelineEntry,
} from './types.js';

/** The settings of the retailer in a scenario. */
export function settingsFor(scenario: Scenario | undefined, given: Settings | undefined): Settings {
  const settings = simulatedSettings(given);
  const staffedOnWeekends = scenario?.staffedOnWeekends ?? settings.retailer.staffedOnWeekends;
  return { ...settings, retailer: { ...settings.retailer, staffedOnWeekends } };
}

/** Plays a scenario's steps, and writes down all that follows from them. */
class Performance {
  readonly timeline: TimelineEntry[] = [];
  readonly retracted = new Map<TimelineEntry, Fact>();
  readonly expectations: ScenarioRun['expectations'] = { checked: 0, failures: [] };
  /** The orders and premises of the responses that were lost, of which the retailer cannot know the truth. */
  readonly unknowable = new Set<string | null>();
  readonly toLose: NonNullable<ScenarioStep['lose']>[] = [];
  private readonly meterAt: (esiId?: string) => Meter;

  constructor(
    private readonly world: World,
    private readonly backOffice: BackOffice,
    private readonly scenario: Scenario,
  ) {
    const { market, office, agenda, onArrival } = world;
    this.meterAt = stagePremises(world, scenario);
    office.listeners.push((event) => this.note('field', describeFieldEvent(event)));
    office.mailroom.mislays = (message) => message.type === '650_02' && this.loses(message);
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
    const { request, record, retract, lose, expect, moratorium, delayHours = 0 } = step;
    this.note('field', stageAtTdsp(this.world, step, this.meterAt));
    if (request) await this.ask(request, delayHours);
    if (record) await this.record(factOf(step, this.meterAt().esiId));
    if (retract) await this.retract(step);
    if (lose) this.toLose.push(lose);
    if (moratorium && moratorium.recorded !== false) {
      const { county, from, to } = daysCovered(moratorium);
      await this.record({ kind: 'moratorium', county, from, to });
    }
    if (expect) await this.check(expect);
  }

  private async retract(step: ScenarioStep): Promise<void> {
    if (!this.backOffice.system.retract) {
      throw new TxsetError('invalidArgument', 'A retract step needs a system with a "retract" method.');
    }
    const fact = factOf(stepRetractedBy(this.scenario, step) as ScenarioStep, this.meterAt().esiId);
    this.note('retracted', `Taken back: ${describeFact(fact)}`);
    this.retracted.set(this.timeline.at(-1) as TimelineEntry, fact);
    await this.backOffice.retract(fact);
  }

  private loses({ cites, esiId }: OrderResponse): boolean {
    const index = this.toLose.findIndex(({ reference = cites }) => reference === cites);
    if (index < 0) return false;
    this.toLose.splice(index, 1);
    for (const { request } of this.world.office.orders.values()) {
      if (request.esiId === esiId) this.unknowable.add(request.reference).add(esiId);
    }
    this.note('field', `The answer to ${cites} is lost.`);
    return true;
  }

  private async check(expected: ScenarioExpectation): Promise<void> {
    const { now } = this.world.agenda;
    this.expectations.checked++;
    for (const surprise of await surprisesIn(
      this.backOffice.system,
      expected,
      this.meterAt(expected.esiId).esiId,
      new Date(now),
    )) {
      this.expectations.failures.push(`${formatForPeople(now)}: ${surprise}`);
      this.note('failed', surprise);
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

  private record(fact: Fact): Promise<void> {
    this.note('recorded', describeFact(fact), { fact });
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
  const { timeline, retracted, expectations, unknowable, toLose } = new Performance(
    world,
    backOffice,
    checked,
  );
  const report = await backOffice.finish();
  for (const { reference = 'any request' } of toLose) {
    expectations.failures.push(
      `No answer to ${reference} came after the step that was to lose it. Put that step earlier.`,
    );
  }
  const differences = report.differences.filter(({ id }) => !unknowable.has(id));
  return {
    ...report,
    differences,
    disagreements: differences.length,
    timeline: await withMissedDeadlines(timeline, retracted, settings),
    expectations,
  };
}
