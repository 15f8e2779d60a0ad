import { centralDate } from '../../market/central-time.js';
import { addDays, day, type IsoDate } from '../../market/dates.js';
import type { Ercot } from '../ercot/ercot.js';
import { isOpen, type Application, type Registration } from '../ercot/records.js';
import { practicesOf } from '../tdsp/practices.js';
import { cutterOf, type Home, type Tenant } from './home.js';
import { moveIn, moveOut, restoreAfterLoss } from './moves.js';
import { noteUntoldMove } from './tell-of-move.js';
import type { Town } from './town.js';

type Arrival = 'moveIn' | 'switch' | 'csaGain';

const billingCycle = 30 * day;

/** The changes of tenant at one home, each of which passes through ERCOT. No fact tells of them. */
export class RegisteredMoves {
  private departure: Registration | undefined;

  /** @param onArrival - What a new tenant does first. */
  constructor(
    private readonly town: Town,
    private readonly ercot: Ercot,
    private readonly home: Home,
    private readonly onArrival: () => void,
  ) {}

  /** The tenant stays until the meter is read, and for good if the order is dropped. */
  askToLeave(tenant: Tenant): void {
    const { town, home } = this;
    const { agenda, random, knowledge } = town;
    if (this.departure && isOpen(this.departure)) return;
    const kind = random.chance(0.65) ? 'moveOut' : 'loss';
    const order = this.register(
      {
        kind,
        date: this.inDays(1, 8),
        billedFrom: centralDate(Math.max(tenant.cameAt, agenda.now - billingCycle)),
        onDropped: () => {},
      },
      false,
      () => this.depart(kind),
    );
    this.departure = order;
    if (kind !== 'moveOut') return;
    const isForDebt = tenant.debt !== null && cutterOf(home) !== undefined;
    home.moveOuts.push({ order, tenant, isForDebt, follows: knowledge.disconnectsInQuestion(home) });
  }

  private depart(kind: 'moveOut' | 'loss'): void {
    const { town, home } = this;
    const { random } = town;
    moveOut(town, home, kind === 'moveOut' ? 'movedOut' : 'switchedAway');
    if (kind === 'loss') restoreAfterLoss(town, home);
    else home.meter.isOffForMoveOut = true;
    if (kind === 'moveOut' && random.chance(0.15)) return this.askToCome('csaGain');
    town.afterHours(1, random.pick([6, 48, 480]), () =>
      this.askToCome(kind === 'loss' ? 'switch' : 'moveIn'),
    );
  }

  private askToCome(kind: Arrival): void {
    const { town, home } = this;
    const isSelfSelected = kind === 'switch' && town.random.chance(0.3);
    const restoresPower =
      kind !== 'switch' || isSelfSelected || practicesOf(home.meter.tdsp).switchRestoresPower;
    const date = this.inDays(0, kind === 'csaGain' ? 0 : 4);
    const onDropped = (): void => town.afterHours(4, 72, () => this.askToCome(kind));
    this.register({ kind, date, isSelfSelected, onDropped }, restoresPower, () => {
      moveIn(town, home, kind === 'switch' ? 'switch' : 'moveIn', restoresPower);
      if (kind === 'csaGain') town.events.push('CSA gains');
      if (isSelfSelected) town.events.push('self-selected switches');
      home.firstReadOn = centralDate(town.agenda.now);
      home.moveOuts = [];
      this.onArrival();
    });
  }

  private register(
    application: Omit<Application, 'meter' | 'onWorked' | 'onTold'>,
    provesPowerOn: boolean,
    move: () => void,
  ): Registration {
    const { town, home } = this;
    let tell: (() => void) | undefined;
    const onWorked = (): void => {
      tell = noteUntoldMove(home, { at: town.agenda.now, provesPowerOn });
      move();
    };
    return this.ercot.open({ ...application, meter: home.meter, onWorked, onTold: () => tell?.() });
  }

  private inDays(least: number, most: number): IsoDate {
    const { agenda, random } = this.town;
    return addDays(centralDate(agenda.now), random.between(least, most));
  }
}
