import type { OrderEvent } from '../machines/events.js';
import { MachineState } from '../machines/machine-state.js';
import type { PairEvent } from '../machines/pair.js';
import { transitionsTaken } from './models.js';
import { Script, type ScriptedOrder, type Stage } from './script.js';

const orderEvents: Partial<Record<PairEvent['type'], OrderEvent['type']>> = {
  'disconnect.completed': 'response.complete',
  'disconnect.unworked': 'response.unexecutable',
  'reconnect.completed': 'response.complete',
  'reconnect.rejected': 'response.reject',
  'reconnect.unexecutable': 'response.unexecutable',
  'reconnect.cancelled': 'cancel.accepted',
};

/** A script of one disconnect and its reconnects, which also says what is expected of the premise. */
export class PairScript extends Script {
  private readonly pairEvents: PairEvent['type'][] = [];
  private readonly disconnect: ScriptedOrder;

  constructor(serial: number, stage?: Stage) {
    super(serial, stage);
    this.topics.add('pairs');
    this.expectOfPremise();
    this.disconnect = this.open('DC001');
  }

  /** @param code - Why it came back unexecutable. */
  happen(type: PairEvent['type'], code?: string): void {
    const order = type.startsWith('disconnect') ? this.disconnect : (this.orders.at(-1) ?? this.disconnect);
    if (type === 'reconnect.cancelled') this.send(order, 'cancel.requested');
    this.pairEvents.push(type);
    this.expectOfPremise();
    const event = orderEvents[type];
    if (event) this.send(order, event, code);
    else if (type === 'reconnect.sent') this.open('RC001', { cites: this.disconnect.request.reference });
    else throw new RangeError(`No EDI can bring about ${type}.`);
  }

  override transitions(): string[] {
    return [...super.transitions(), ...transitionsTaken('pair', this.pairEvents)];
  }

  private expectOfPremise(): void {
    const { status, path } = MachineState.initial('pair').after(this.pairEvents);
    this.premises = [
      {
        esiId: this.esiId,
        disconnected: status === 'disconnected',
        stranded: path === 'disconnected.stranded',
      },
    ];
  }
}
