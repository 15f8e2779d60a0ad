import { TxsetError } from '../book/errors.js';
import { parseInstant } from '../market/central-time.js';
import { isNonPayDisconnect } from '../market/purposes.js';
import type { Fact } from '../rules/facts/read-fact.js';
import type { ServiceRequest } from '../rules/requests/types.js';
import { compareInvoices, compareOrders, comparePremises } from './disagreements.js';
import type { Random } from './random.js';
import type { SimulationReport } from './report.js';
import type { RetailerSystem } from './retailer.js';
import { Staff, type Staffing } from './staff.js';
import type { World } from './world.js';

/** A system that answers every answer with a new request would keep the run going for ever. */
const mostUnpromptedBatches = 5000;

/** Drives the retailer's system: tells it what customers do, carries its mail, and checks it at the end. */
export class BackOffice {
  /** Hears of each interchange that leaves the retailer. */
  onSent: (edi: string) => void = () => {};
  readonly staff: Staff;
  private readonly references: Random;
  private isBatchDue = false;
  private unpromptedBatches = 0;
  private stalledUntil = -Infinity;

  constructor(
    readonly world: World,
    readonly system: RetailerSystem,
    staffing: Staffing = {},
  ) {
    this.staff = new Staff(world.market.calendar, staffing);
    this.references = world.random('references');
    world.onArrival = async ({ edi }) => {
      await system.receive(edi, this.now);
      this.sendWithNextBatch();
    };
  }

  private get now(): Date {
    return new Date(this.world.agenda.now);
  }

  /** Gives the request's reference, or null and the reasons if the system declines. */
  async request(request: ServiceRequest): Promise<{ reference: string | null; reasons: string[] }> {
    const { tally } = this.world;
    const newReference = request.newReference ?? this.references.reference();
    const { reference, problems = [] } = await this.system.request({ ...request, newReference }, this.now);
    if (reference === null) tally.declined++;
    else if (isNonPayDisconnect(request.purpose ?? '')) tally.paidAt.delete(request.esiId ?? '');
    this.unpromptedBatches = 0;
    this.sendWithNextBatch();
    return { reference, reasons: problems.map(({ message }) => message) };
  }

  /** Tells the retailer of a fact. One that is about the meter is true at the TDSP as well. */
  async record(fact: Fact): Promise<void> {
    const { office, tally, agenda } = this.world;
    const meter = fact.kind === 'moratorium' ? undefined : office.meters.get(fact.esiId);
    if (meter && fact.kind === 'payment') {
      if (!tally.paidAt.has(meter.esiId)) tally.paidAt.set(meter.esiId, parseInstant(fact.at) ?? agenda.now);
    } else if (meter) {
      meter.lastTouchedAt = agenda.now;
      if (fact.kind === 'energized' || fact.kind === 'movedIn') office.restorePower(meter);
      if (fact.kind === 'holdAdded') meter.isHeld = true;
      if (fact.kind === 'holdRemoved' || fact.kind === 'movedOut') meter.isHeld = false;
    }
    await this.tell(fact);
  }

  /** Tells the retailer of a fact, and changes nothing else. */
  async tell(fact: Fact): Promise<void> {
    await this.system.record?.(fact, this.now);
    this.sendWithNextBatch();
  }

  /** Takes back a fact that the retailer was told of. */
  async retract(fact: Fact): Promise<void> {
    if (fact.kind === 'payment' || fact.kind === 'tamperingPaid') this.world.tally.paidAt.delete(fact.esiId);
    await this.system.retract?.(fact, this.now);
    this.sendWithNextBatch();
  }

  /** Leaves what the system has ready where it is, for a time. */
  stall(span: number): void {
    this.stalledUntil = this.world.agenda.now + span;
    this.world.agenda.at(this.stalledUntil, () => this.sendWithNextBatch());
  }

  /** Sends what another of the retailer's systems wrote, and gives this one a copy. */
  async sendFromElsewhere(edi: string): Promise<void> {
    this.onSent(edi);
    await this.world.sendToTdsp(edi);
    await this.system.receive(edi, this.now);
  }

  /** Sends what the system has ready, without waiting for the next batch. */
  async send(heldUpFor = 0): Promise<void> {
    const { now } = this.world.agenda;
    if (now < this.stalledUntil) return;
    if (now < this.staff.nextOpen(now)) return this.stall(this.staff.nextOpen(now) - now);
    const interchanges = await this.system.send(this.now);
    if (interchanges.length > 0 && ++this.unpromptedBatches > mostUnpromptedBatches) {
      throw new TxsetError(
        'invalidArgument',
        `The retailer's system has sent ${mostUnpromptedBatches} times since it was last asked for anything. Check that "send" gives each interchange once, and that it gives up on a request that keeps failing.`,
      );
    }
    for (const edi of interchanges) {
      this.onSent(edi);
      await this.world.sendToTdsp(edi, { heldUpFor });
    }
  }

  /** Runs to the end, and holds the system against the TDSPs' truth. */
  async finish(): Promise<SimulationReport> {
    const { world, system } = this;
    const { office, intake, biller } = world;
    await world.settle();
    return world.report([
      ...compareOrders(office, intake.turnedAway, await system.orders(this.now)),
      ...(await comparePremises(office, system)),
      ...(biller ? await compareInvoices(office, biller, system) : []),
    ]);
  }

  private sendWithNextBatch(): void {
    if (this.isBatchDue) return;
    this.isBatchDue = true;
    this.world.agenda.atNextBatch(() => {
      this.isBatchDue = false;
      return this.send();
    });
  }
}
