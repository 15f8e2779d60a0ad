import type { MessageHeader, Party, Reason } from './message-parts.js';

/** The 814s that begin, answer, cancel or change a move-in, a switch or a move-out. */
export type RegistrationType =
  | '814_01'
  | '814_02'
  | '814_05'
  | '814_06'
  | '814_08'
  | '814_09'
  | '814_12'
  | '814_13'
  | '814_16'
  | '814_17'
  | '814_22'
  | '814_24'
  | '814_25'
  | '814_28';

/** One such 814. It cites the first request of its order, whatever it answers. */
export interface RegistrationMessage extends MessageHeader {
  type: RegistrationType;
  /** `market` is ERCOT or the TDSP. Null if no party is marked as the sender. */
  sender: 'retailer' | 'market' | null;
  esiId: string;
  retailer: Party | null;
  tdsp: Party | null;
  /** Null on a request. */
  answer: 'accept' | 'reject' | 'permitRequired' | 'unexecutable' | null;
  /** What its LIN or its date asks for. Null for a standard switch, or if it does not say. */
  service: 'moveIn' | 'moveOut' | 'selfSelectedSwitch' | null;
  requestedDate: string | null;
  scheduledDate: string | null;
  /** A date and time in digits, which orders the changes of date. */
  iteration: string | null;
  reasons: Reason[];
  specialNeeds: boolean | null;
  /** Present if it marks the meter as remotely switched. */
  remoteMeter?: true;
}

/** An 867_04: the meter read with which a customer becomes ours. It cites the first request of its order. */
export interface InitialRead extends MessageHeader {
  type: '867_04';
  esiId: string;
  retailer: Party | null;
  tdsp: Party | null;
  readDate: string;
  meter: string | null;
}
