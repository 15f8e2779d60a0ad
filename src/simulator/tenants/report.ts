/** Premises at which a check found something, each counted once. */
export interface Sightings {
  premises: number;
  /** The first few, each at the first check that found it. */
  examples: { esiId: string; at: string }[];
}

/** How the retailer's exceptions held up against who was really in the dark. */
export interface TenantReport {
  /** How often every premise was checked: once an hour. */
  checks: number;
  /** Premises that were in the dark and owed power at some check. */
  owed: number;
  /** In the dark and owed power, with nothing to show it. */
  unlisted: Sightings;
  /** Fine, with a critical exception about power. */
  falseCritical: Sightings;
  /** The same two where no book could know better, and the differences at the end that this explains. */
  unknowable: { unlisted: Sightings; falseCritical: Sightings; differences: number };
  /** How often each thing happened, such as `bounced payments`. */
  events: Record<string, number>;
}
