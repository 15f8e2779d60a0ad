import type { TdspMessage, UsageMessage } from '../../edi/messages.js';
import type { InitialRead, RegistrationMessage, RegistrationType } from '../../edi/registration-messages.js';
import { writeInterchange } from '../../edi/write.js';
import type { IsoDate } from '../../market/dates.js';
import { ercot } from '../../market/tdsps.js';
import type { World } from '../world.js';
import { isDeparture, type Registration } from './records.js';

type Letter = RegistrationMessage | InitialRead | UsageMessage;
type Fields = Partial<RegistrationMessage>;

/** Far from the control numbers that the retailer's other systems use. */
const firstControlNumber = 800_000_000;
const finalKwh = '400';

/** The link may deliver twice, and ERCOT acts once. */
function once(task: () => void): () => void {
  let isDone = false;
  return () => {
    if (!isDone) task();
    isDone = true;
  };
}

/** Writes a registration's messages, and puts each on the link in an interchange of its own. */
export class Post {
  private sent = 0;

  constructor(private readonly world: World) {}

  /** The retailer's enrolment system sends it, and the system under test gets a copy. */
  fromRetailer(
    order: Registration,
    type: RegistrationType,
    fields: Fields,
    { onTaken, onCopied }: { onTaken: () => void; onCopied?: () => void },
  ): void {
    this.send(order, this.write814(order, type, { sender: 'retailer', ...fields }), onCopied);
    this.world.link.carry('toTdsp', once(onTaken));
  }

  fromErcot(order: Registration, type: RegistrationType, fields: Fields, onArrival?: () => void): void {
    this.send(order, this.write814(order, type, fields), onArrival);
  }

  read(order: Registration, readDate: IsoDate, onArrival: () => void): void {
    const { reference, billedFrom = readDate } = order;
    const header = this.header(order);
    const read: Letter = isDeparture(order)
      ? {
          ...header,
          type: '867_03',
          action: 'original',
          cites: null,
          summaries: [{ period: { from: billedFrom, to: readDate }, kwh: finalKwh }],
          unmetered: [],
          final: { order: reference, date: readDate },
        }
      : { ...header, type: '867_04', readDate, meter: null };
    this.send(order, read, onArrival);
  }

  private header({ meter, reference }: Registration): TdspMessage & { esiId: string } {
    const { mailroom, retailer } = this.world.office;
    return {
      ...mailroom.header('E', meter.tdsp, retailer),
      time: null,
      cites: reference,
      esiId: meter.esiId,
    };
  }

  private write814(order: Registration, type: RegistrationType, fields: Fields): RegistrationMessage {
    const { kind, isSelfSelected } = order;
    return {
      ...this.header(order),
      type,
      sender: 'market',
      answer: null,
      service: kind === 'moveIn' || kind === 'moveOut' ? kind : isSelfSelected ? 'selfSelectedSwitch' : null,
      requestedDate: null,
      scheduledDate: null,
      iteration: null,
      reasons: [],
      specialNeeds: null,
      ...fields,
    };
  }

  private send({ meter: { tdsp } }: Registration, letter: Letter, onArrival = (): void => {}): void {
    const { world } = this;
    const { agenda, office, market } = world;
    const from = 'sender' in letter && letter.sender === 'retailer' ? 'retailer' : 'ercot';
    const parties = [office.retailer.duns, ercot.duns] as const;
    const edi = writeInterchange([letter], {
      sender: parties[from === 'retailer' ? 0 : 1],
      receiver: parties[from === 'retailer' ? 1 : 0],
      controlNumber: firstControlNumber + ++this.sent,
      at: new Date(agenda.now),
      test: true,
      layout: market.layout,
    });
    agenda.after(0, () => world.sendToRetailer({ tdsp, edi, messages: [letter] }, from, once(onArrival)));
  }
}
