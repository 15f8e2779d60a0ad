import type { Market, Tdsp } from '../market/market.js';
import { baseDuns, tdspProfiles } from '../market/tdsps.js';

/** A TDSP as the survey counts it. Its name never comes from the traffic. */
export interface TdspRow {
  name: string;
  profile: Tdsp;
  isListed: boolean;
}

export class TdspRows {
  /** All TDSPs that are not in the settings, since a number from the traffic may not be shown. */
  readonly unlisted: TdspRow;
  readonly unnamed: TdspRow;
  private readonly listed = new Map<string, TdspRow>();

  constructor(market: Market) {
    for (const profile of market.tdsps) {
      const duns = baseDuns(profile.duns);
      const name = tdspProfiles.find((known) => baseDuns(known.duns) === duns)?.name ?? `TDSP ${duns}`;
      this.listed.set(duns, { name, profile, isListed: true });
    }
    this.unlisted = { name: 'Unlisted TDSP', profile: market.tdsp(''), isListed: false };
    this.unnamed = { ...this.unlisted, name: 'No TDSP named' };
  }

  find(duns: string | undefined): TdspRow | undefined {
    return this.listed.get(baseDuns(duns ?? ''));
  }
}
