/** Qualifiers and codes that no guide we have confirms. The settings can replace each one. */
export interface Layout {
  /** The REF that carries the TDSP's service order number. */
  serviceOrderNumber: string;
  /** The DTM that carries the completion date and time. */
  completion: string;
  /** The REF that carries an unexecutable code. */
  unexecutableReason: string;
  /** The MTX01 that we write before comments. Any MTX is read. */
  comments: string;
  /** The DTM that carries a not-before date. */
  notBefore: string;
  /** The YNQ09 that asks for a call ahead. */
  callAhead: string;
  /** The DTM that carries the date of a meter read. */
  meterRead: string;
  /** The BGN08 that marks an 814 as an 814_20. */
  maintenanceAction: string;
  /** The REF that carries the switch hold on an 814_20. */
  switchHold: string;
  /** The codes for a hold that is on. */
  held: string[];
  /** The codes for a hold that is off. */
  notHeld: string[];
  /** Those of the codes that mean the payment-plan hold. */
  planHoldCodes: string[];
  /** Those that mean the tampering hold. */
  tamperingHoldCodes: string[];
  /** The REF in which a TDSP says Y or N to special needs. */
  specialNeeds: string;
  /** The value of any REF that marks a remotely switched meter. */
  remoteMeter: string;
  /** The BGN08 of a 650_04 that reactivates service. */
  noticeReactivate: string;
  /** The BGN08 of a 650_04 that cancels an earlier one. */
  noticeCancel: string;
  /** The reasons (REF~5H) for which a 650_04's suspension means that the TDSP has cut the power. */
  suspensionsThatCutPower: string[];
  /** The REF by which a cancel or replacement cites its invoice. */
  originalInvoice: string;
  /** The DTM that carries the date of invoiced work. */
  invoicedWork: string;
  /** The ITD element that carries an invoice's due date. */
  dueDateElement: number;
  /** The TXI07 of a tax that adds to the total. */
  addedTax: string;
  /** The BPT element by which an 867_03 cites the usage that it cancels. */
  originalUsageElement: number;
}

export const defaultLayout: Layout = {
  serviceOrderNumber: 'OW',
  completion: '243',
  unexecutableReason: 'G7',
  comments: 'RPT',
  notBefore: '843',
  callAhead: 'CAL',
  meterRead: 'MRR',
  maintenanceAction: '20',
  switchHold: 'SH',
  held: ['Y', 'SHA'],
  notHeld: ['N', 'SHR', 'RPS'],
  planHoldCodes: ['RPS'],
  tamperingHoldCodes: [],
  specialNeeds: 'SU',
  remoteMeter: 'AMSR',
  noticeReactivate: '79',
  noticeCancel: 'C',
  suspensionsThatCutPower: ['TM001'],
  originalInvoice: 'OI',
  invoicedWork: '198',
  dueDateElement: 6,
  addedTax: 'A',
  originalUsageElement: 9,
};
