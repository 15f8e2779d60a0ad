import type { Message } from '../edi/messages.js';
import type { RegistrationMessage, RegistrationType } from '../edi/registration-messages.js';
import { MachineState } from '../machines/machine-state.js';
import type { RegistrationEvent, RegistrationStatus } from '../machines/registration.js';
import { centralDate } from '../market/central-time.js';
import { addDays } from '../market/dates.js';
import type { RegistrationKind } from '../rules/registrations/entries.js';
import { transitionsTaken } from './models.js';
import { finalRead, initialRead, registrationMessage } from './registration-builders.js';
import { Script } from './script.js';

export type RegistrationMove = RegistrationEvent['type'];
type Fields = Partial<RegistrationMessage>;

/** Each kind's first message, and those that schedule and reject it. */
const flows: Record<
  RegistrationKind,
  [story: string, first: RegistrationType, ...answers: RegistrationType[]]
> = {
  moveIn: ['The retailer asks for move-in', '814_16', '814_05', '814_17'],
  switch: ['The retailer asks for switch', '814_01', '814_05', '814_02'],
  moveOut: ['The retailer asks for move-out', '814_24', '814_25', '814_25'],
  loss: ['ERCOT gives notice of loss', '814_06'],
  csaGain: ['ERCOT gives notice of CSA gain', '814_22'],
};

const reasons = (code: string): Fields => ({ reasons: [{ code, text: 'SAMPLE REASON' }] });
const daysAhead = 7;

/** A script of one registration. What it expects comes from the registration machine alone. */
export class RegistrationScript extends Script {
  private state = MachineState.initial('registration');
  private readonly moves: RegistrationMove[] = [];
  private readonly order = this.reference('RG');
  private readonly date = addDays(centralDate(this.now), daysAhead);

  constructor(
    serial: number,
    private readonly kind: RegistrationKind,
  ) {
    super(serial);
    const [story, type, scheduling] = flows[kind];
    const { order, date } = this;
    this.topics.add('registrations');
    // ERCOT's notice cites another retailer's request, and schedules the order itself.
    this.expectAfter(scheduling ? [] : ['response.scheduled']);
    const message = scheduling
      ? registrationMessage(type, order, { ...this.common(), requestedDate: kind === 'switch' ? null : date })
      : this.about(type, { scheduledDate: date });
    this.deliver(message, `${story} ${order} (${type}).`);
  }

  happen(move: RegistrationMove): void {
    // An 814 has no time, so each has a day of its own.
    this.skip(1, '08:00');
    if (move.startsWith('cancel')) this.topics.add('amendments');
    if (!this.state.hasTag('open')) this.topics.add('conflicts');
    this.expectAfter([move]);
    const [message, story] = this.messageFor(move);
    this.deliver(message, `${story} ${this.order} (${message.type}).`);
  }

  override transitions(): string[] {
    return transitionsTaken('registration', this.moves);
  }

  private expectAfter(moves: readonly RegistrationMove[]): void {
    this.moves.push(...moves);
    this.state = this.state.after(moves);
    const status = this.state.status as RegistrationStatus;
    this.registrations = [{ reference: this.order, esiId: this.esiId, status }];
  }

  private messageFor(move: RegistrationMove): [Message, story: string] {
    const [, , scheduling = '814_05', rejection = '814_05'] = flows[this.kind];
    switch (move) {
      case 'response.scheduled':
        return [this.about(scheduling, { scheduledDate: this.date }), 'ERCOT schedules'];
      case 'response.rejected':
        return [this.about(rejection, { answer: 'reject', ...reasons('A13') }), 'ERCOT rejects'];
      case 'response.permitRequired':
        return [this.about('814_28', { answer: 'permitRequired' }), 'The TDSP asks for a permit for'];
      case 'response.unexecutable':
        return [this.about('814_28', reasons('T018')), 'The TDSP cannot work'];
      case 'cancel.requested':
        return [this.about('814_08'), 'The retailer asks to cancel'];
      case 'cancel.accepted':
        return [this.about('814_09'), 'ERCOT accepts the cancel of'];
      case 'cancel.rejected':
        return [this.about('814_09', { answer: 'reject', ...reasons('A13') }), 'ERCOT rejects the cancel of'];
      case 'cancel.imposed':
        return [this.about('814_08', { sender: 'market' }), 'ERCOT cancels'];
      case 'meter.read':
        return [this.read(), 'The meter is read for'];
      default:
        throw new RangeError(`${move} changes no state, so it has no path.`);
    }
  }

  private read(): Message {
    const build = this.kind === 'moveOut' || this.kind === 'loss' ? finalRead : initialRead;
    return build(this.order, centralDate(this.now), { ...this.common(), reference: this.reference('T') });
  }

  private about(type: RegistrationType, fields: Fields = {}): RegistrationMessage {
    return registrationMessage(type, this.reference('T'), { ...this.common(), cites: this.order, ...fields });
  }
}
