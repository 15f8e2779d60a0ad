import { TxsetError } from '../../book/errors.js';
import type { OrderRequest } from '../../edi/messages.js';
import type { Instant } from '../../market/dates.js';
import { isReconnect } from '../../market/purposes.js';
import type { Agenda, Task } from '../agenda.js';
import type { BackOffice } from '../back-office.js';
import { Ercot } from '../ercot/ercot.js';
import type { Random } from '../random.js';
import type { RetailerSystem } from '../retailer.js';
import type { Office } from '../tdsp/office.js';
import type { Home } from './home.js';
import { Knowledge } from './knowledge.js';
import { Truth } from './truth.js';
import { WireLog } from '../wire-log.js';

const neededMethods = ['record', 'retract', 'exceptions', 'resolve'] as const;

type TenantSystem = RetailerSystem & Required<Pick<RetailerSystem, (typeof neededMethods)[number]>>;

/** Spelt out here, and not taken from the rules that are being checked. */
const kindsAboutPower = new Set([
  'stranded',
  'disconnectStillLive',
  'disconnectBarred',
  'protectedWhileOff',
  'reconnectDue',
  'reconnectFailed',
  'reconnectLate',
  'paidAfterMoveOut',
]);

export interface PowerException {
  id: string;
  kind: string;
  home: Home;
  isCritical: boolean;
}

function assertServesTenants(system: RetailerSystem): asserts system is TenantSystem {
  const missing = neededMethods.filter((name) => typeof system[name] !== 'function');
  if (missing.length === 0) return;
  throw new TxsetError(
    'invalidArgument',
    `With tenants, the system also needs these methods: ${missing.join(', ')}.`,
  );
}

/** What the parts of a run with tenants share. */
export class Town {
  readonly homes = new Map<string, Home>();
  readonly events: string[] = [];
  readonly system: TenantSystem;
  readonly agenda: Agenda;
  readonly office: Office;
  readonly random: Random;
  readonly wire: WireLog;
  readonly truth: Truth;
  readonly knowledge: Knowledge;
  /** Null if moves are recorded as facts. */
  readonly ercot: Ercot | null;

  constructor(
    readonly backOffice: BackOffice,
    readonly endsAt: Instant,
    hasRegistrations: boolean,
  ) {
    const { world, system } = backOffice;
    assertServesTenants(system);
    this.system = system;
    this.agenda = world.agenda;
    this.office = world.office;
    this.random = world.random('tenants');
    this.wire = new WireLog(backOffice, (request) => this.noteIfUnasked(request));
    this.truth = new Truth(this.office, this.wire);
    this.knowledge = new Knowledge(this.office, this.wire, this.truth);
    this.ercot = hasRegistrations ? new Ercot(world, this.events) : null;
  }

  get date(): Date {
    return new Date(this.agenda.now);
  }

  /** Nothing starts after the last day, so that the run ends. */
  at(at: Instant, task: Task): void {
    if (at < this.endsAt) this.agenda.at(at, task);
  }

  afterHours(least: number, most: number, task: Task): void {
    this.at(this.agenda.now + this.random.minutes(least * 60, most * 60), task);
  }

  afterDays(least: number, most: number, task: Task): void {
    this.afterHours(least * 24, most * 24, task);
  }

  /** A reconnect that the system sends by itself is as much a promise as one that a clerk asks for. */
  private noteIfUnasked({ purpose, esiId, reference, cites }: OrderRequest): void {
    const home = this.homes.get(esiId);
    const disconnect = home?.disconnects.find((one) => one.reference === cites);
    if (
      !home ||
      !disconnect ||
      !isReconnect(purpose) ||
      home.reconnects.some((one) => one.reference === reference)
    ) {
      return;
    }
    home.reconnects.push({ reference, disconnect, tenant: home.tenant, isWaived: false });
    this.events.push('automatic reconnects');
  }

  async powerExceptions(): Promise<PowerException[]> {
    return (await this.system.exceptions(this.date)).flatMap(({ id, kind, severity, esiId }) => {
      const home = this.homes.get(esiId ?? '');
      return home && kindsAboutPower.has(kind)
        ? [{ id, kind, home, isCritical: severity === 'critical' }]
        : [];
    });
  }
}
