import type { IsoDate } from '../../market/dates.js';
import type { Meter } from '../tdsp/records.js';

export type RegistrationKind = 'moveIn' | 'switch' | 'csaGain' | 'moveOut' | 'loss';

/** A change of customer, as it is asked for. */
export interface Application {
  kind: RegistrationKind;
  meter: Meter;
  date: IsoDate;
  /** For a switch, whether the customer chose its date. */
  isSelfSelected?: boolean;
  /** For a departure, the first day that its final read covers. */
  billedFrom?: IsoDate;
  /** The meter has been read, and the change has happened. */
  onWorked: () => void;
  /** The read has reached the retailer, and so has the 814 that it completes. */
  onTold: () => void;
  /** It was rejected, cancelled or unexecutable. */
  onDropped: () => void;
}

/** What ERCOT knows of a registration. Its `date` is the one that stands. */
export interface Registration extends Application {
  reference: string;
  status: 'inReview' | 'scheduled' | 'completed' | 'rejected' | 'cancelled' | 'unexecutable';
  /** Rises when the date is changed, which voids the visit planned before. */
  appointment: number;
  /** Whether its first 814, and the message that ends it, have reached the retailer. */
  told: { start: boolean; end: boolean };
}

export const isOpen = ({ status }: Registration): boolean => status === 'inReview' || status === 'scheduled';
export const isDeparture = ({ kind }: Application): boolean => kind === 'moveOut' || kind === 'loss';
/** The others begin with another retailer, and ERCOT gives notice of them. */
export const isOurs = ({ kind }: Application): boolean => kind !== 'loss' && kind !== 'csaGain';
