import type { OrderRequest } from '../../edi/messages.js';
import { writeInterchange } from '../../edi/write.js';
import { centralDate, centralTime } from '../../market/central-time.js';
import { sampleCustomer } from '../sample-customer.js';
import type { Meter } from '../tdsp/records.js';
import type { Debt } from './home.js';
import type { Town } from './town.js';

/** Far from the control numbers that the retailer's main system uses. */
const firstControlNumber = 900_000_000;

/** A second system of the retailer's, which checks nothing. The main one gets a copy of what it sends. */
export class OtherSystem {
  private sent = 0;

  constructor(private readonly town: Town) {}

  /** Gives the disconnect's reference. */
  async disconnect({ esiId, tdsp }: Meter, purpose: Debt): Promise<string> {
    const { agenda, office, backOffice, date } = this.town;
    const { customerName, address, phone, ...rest } = sampleCustomer;
    const today = centralDate(agenda.now);
    const request: OrderRequest = {
      type: '650_01',
      action: 'original',
      reference: `LIST${++this.sent}`,
      date: today,
      time: centralTime(agenda.now),
      cites: null,
      retailer: office.retailer,
      tdsp: { name: tdsp.name.toUpperCase(), duns: tdsp.duns },
      purpose,
      esiId,
      customer: { ...rest, name: customerName, additionalNames: [], address: [address], phones: [phone] },
      priority: tdsp.priorities.standard ?? null,
      specialNeeds: false,
      requestedDate: today,
      notBefore: null,
      meter: null,
      device: null,
      location: purpose === 'DC001' ? 'MTR' : null,
      fridayAuthorized: false,
      callAhead: null,
      comments: null,
      otherSegments: [],
    };
    const edi = writeInterchange([request], {
      sender: office.retailer.duns,
      receiver: tdsp.duns,
      controlNumber: firstControlNumber + this.sent,
      at: date,
      test: true,
      layout: office.market.layout,
    });
    await backOffice.sendFromElsewhere(edi);
    return request.reference;
  }
}
