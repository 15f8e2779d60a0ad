import { cutsPower, isReconnect } from '../../market/purposes.js';
import type { Home } from './home.js';
import type { Town } from './town.js';

const lostShare = 0.04;

/** Some answers to disconnects and reconnects never leave the TDSP, and a few of those turn up days later. */
export function loseResponses(town: Town): void {
  const { office, random, events } = town;
  office.mailroom.mislays = (message, post) => {
    const purpose = (message.type === '650_02' && message.purpose) || '';
    if (!(cutsPower(purpose) || isReconnect(purpose)) || !random.chance(lostShare)) return false;
    events.push('lost responses');
    if (random.chance(0.3)) town.afterDays(1, 30, post);
    return true;
  };
}

/** Now and then the job that empties the retailer's outbox is dead, for up to three days. */
export function stallOutbox(town: Town): void {
  const { backOffice, random, events } = town;
  town.afterDays(5, 25, () => {
    events.push('outbox stalls');
    backOffice.stall(random.minutes(3 * 60, 72 * 60));
    stallOutbox(town);
  });
}

/** A crew cuts the wrong meter, and puts it right when the tenant calls the TDSP. No message says so. */
export function cutWrongMeter({ agenda, random, events }: Town, { meter }: Home): void {
  events.push('wrong meters cut');
  meter.isCutByTdsp = true;
  agenda.after(random.minutes(2 * 60, 24 * 60), () => (meter.isCutByTdsp = false));
}
