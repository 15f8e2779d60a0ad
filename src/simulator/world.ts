import { parseSettings } from '../book/settings.js';
import { foldToX12 } from '../edi/x12/characters.js';
import { formatInstant } from '../market/central-time.js';
import type { Instant } from '../market/dates.js';
import { Market } from '../market/market.js';
import { Agenda, type Task } from './agenda.js';
import { Biller } from './billing/biller.js';
import { Link } from './link.js';
import type { RunOptions, SimulatedInterchange } from './options.js';
import { Random } from './random.js';
import type { Disagreement, SimulationReport } from './report.js';
import { simulatedSettings } from './retailer.js';
import { outcomesOf, Tally } from './tally.js';
import { Intake } from './tdsp/intake.js';
import { Mailroom, type Mail } from './tdsp/mailroom.js';
import { Office } from './tdsp/office.js';

export const defaultSeed = 1;

/** All that lies outside the retailer: the clock, the link and the TDSPs. */
export class World {
  readonly seed: number;
  readonly market: Market;
  readonly agenda: Agenda;
  readonly office: Office;
  readonly intake: Intake;
  readonly tally: Tally;
  readonly biller: Biller | null;
  readonly link: Link;
  /** Whoever is in the retailer's place sets this. */
  onArrival: (mail: Mail) => unknown = () => {};
  private interchanges = 0;

  constructor(
    private readonly startedAt: Instant,
    private readonly options: RunOptions & { isCompared?: boolean },
  ) {
    const { seed = defaultSeed, link = {}, billingFaults = 0, billing = billingFaults > 0 } = options;
    const settings = simulatedSettings(parseSettings(simulatedSettings(options.settings)));
    const retailer = { name: foldToX12(settings.retailer.name).text, duns: settings.retailer.duns };
    this.seed = seed;
    this.market = new Market(settings);
    this.agenda = new Agenda(startedAt);
    this.tally = new Tally(this.market.layout);
    this.link = new Link(this.agenda, this.random('link'), link);
    const mailroom = new Mailroom(this.market, this.agenda, (mail) => this.sendToRetailer(mail));
    this.office = new Office(this.market, this.agenda, this.random('field'), mailroom, retailer);
    this.office.listeners.push((event) => this.tally.hear(event, this.agenda.now));
    this.intake = new Intake(this.office, (message) => this.tally.count(message));
    this.biller = billing ? new Biller(this.office, this.random('billing'), billingFaults) : null;
  }

  random(stream: string): Random {
    return new Random(this.seed, stream, this.options.isCompared);
  }

  /** @param heldUpFor - A wait on top of whatever the link does, which later interchanges do not share. */
  async sendToTdsp(
    edi: string,
    { heldUpFor = 0, file }: { heldUpFor?: number; file?: string } = {},
  ): Promise<void> {
    const name = await this.publish('retailer', edi);
    const deliver: Task = () => this.intake.receive(edi, file ?? name);
    this.agenda.after(heldUpFor, () => this.link.carry('toTdsp', deliver));
  }

  /** @param onTaken - Called each time that the retailer has taken it in. */
  async sendToRetailer(
    mail: Mail,
    from: SimulatedInterchange['from'] = 'tdsp',
    onTaken?: () => void,
  ): Promise<void> {
    for (const message of mail.messages) this.tally.count(message);
    await this.publish(from, mail.edi);
    this.link.carry('toRetailer', async () => {
      await this.onArrival(mail);
      onTaken?.();
    });
  }

  /** Runs until all work is done, billed and delivered. */
  async settle(): Promise<void> {
    do {
      await this.agenda.run();
      this.biller?.billWhatIsLeft();
    } while (!this.agenda.isEmpty);
  }

  report(differences: Disagreement[]): SimulationReport {
    const { office, tally, biller } = this;
    const invoices = [...(biller?.invoices ?? [])];
    return {
      transactions: tally.transactions,
      orders: office.orders.size,
      disagreements: differences.length,
      differences,
      seed: this.seed,
      startedAt: formatInstant(this.startedAt),
      endedAt: formatInstant(this.agenda.now),
      outcomes: outcomesOf([...office.orders.values()]),
      tdsps: tally.byTdsp(office),
      codes: tally.codes,
      linkFaults: this.link.faults,
      declined: tally.declined,
      invoices: invoices.length,
      plantedFaults: invoices.flatMap(([invoice, kind]) => (kind ? [{ invoice, kind }] : [])),
      problems: this.intake.problems,
    };
  }

  private async publish(from: SimulatedInterchange['from'], edi: string): Promise<string> {
    const name = trafficFileName(++this.interchanges, from);
    await this.options.onInterchange?.({ name, at: formatInstant(this.agenda.now), from, edi });
    return name;
  }
}

export const trafficFileName = (number: number, from: SimulatedInterchange['from']): string =>
  `sim-${String(number).padStart(7, '0')}-from-${from}.edi`;
export const isTrafficFileName = (name: string): boolean =>
  /^sim-\d{7}-from-(retailer|tdsp|ercot)\.edi$/.test(name);
