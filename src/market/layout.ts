/** Qualifiers and codes that no guide we have confirms. The settings can replace each one. */
export interface Layout {
  /** The REF that carries the TDSP's service order number. */
  serviceOrderNumber: string;
  /** The DTM that carries the date and time of the work. It decides whether a disconnect or its reconnect came last. */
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
  /** The code, in the BGN's `registrationTypeElement`, that marks an 814 as an 814_20. */
  maintenanceAction: string;
  /** The REF that carries the switch hold on an 814_20. */
  switchHold: string;
  /** The codes for a hold that is on. An unknown code is reported, and changes nothing. */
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
  /** The values of any REF of an 814_20 that end that mark. */
  manualMeter: string[];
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
  /** The BGN element that says which kind an 814 is, such as 16 for a move-in. */
  registrationTypeElement: number;
  /** The BGN element by which an 814 cites the first request of its order. */
  registrationCitesElement: number;
  /** The BGN element in which an 814_28 says what it is. */
  registrationOutcomeElement: number;
  /** Its code for a permit that is required. */
  registrationPermit: string;
  /** Its code for an order that is unexecutable. */
  registrationUnexecutable: string;
  /** The ASI01 that accepts. */
  registrationAccepted: string;
  /** The ASI01 that rejects. */
  registrationRejected: string;
  /** The REF that carries an 814's reject code. */
  registrationReject: string;
  /** The REF that carries any other reason, such as for a cancel. */
  registrationStatus: string;
  /** The N106 that marks an 814's sender. */
  senderMark: string;
  /** The DTM that carries a requested move-in. */
  moveInDate: string;
  /** The DTM that carries a requested move-out. */
  moveOutDate: string;
  /** The DTM that carries the date of a self-selected switch. */
  selfSelectedDate: string;
  /** The DTM that carries a scheduled start. */
  scheduledStart: string;
  /** The DTM that carries a scheduled end. */
  scheduledEnd: string;
  /** The DTM or REF that orders the changes of date. This is the weakest guess. Without it, BGN03 decides. */
  iterationCounter: string;
  /** The BPT01 of an 867_04. */
  initialRead: string;
  /** The DTM that carries its date. */
  initialReadDate: string;
  /** The REF by which a read cites its order. */
  readOrder: string;
  /** The BPT element that marks an 867_03 as final. */
  finalUsageElement: number;
  /** Its code for that. */
  finalUsage: string;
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
  manualMeter: ['AMSM'],
  noticeReactivate: '79',
  noticeCancel: 'C',
  suspensionsThatCutPower: ['TM001'],
  originalInvoice: 'OI',
  invoicedWork: '198',
  dueDateElement: 6,
  addedTax: 'A',
  originalUsageElement: 9,
  registrationTypeElement: 8,
  registrationCitesElement: 6,
  registrationOutcomeElement: 7,
  registrationPermit: 'PT',
  registrationUnexecutable: '09',
  registrationAccepted: 'WQ',
  registrationRejected: 'U',
  registrationReject: '7G',
  registrationStatus: '1P',
  senderMark: '41',
  moveInDate: '375',
  moveOutDate: '376',
  selfSelectedDate: 'MRR',
  scheduledStart: '150',
  scheduledEnd: '151',
  iterationCounter: 'RTO',
  initialRead: 'SU',
  initialReadDate: '140',
  readOrder: 'TN',
  finalUsageElement: 7,
  finalUsage: 'F',
};
