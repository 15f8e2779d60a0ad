/** Where a non-pay disconnect may be worked. */
export const disconnectLocations = {
  MTR: 'at the meter only',
  PDL: 'at the pole or transformer',
  ROL: 'at the meter, then elsewhere',
} as const;

/** Where a non-pay disconnect may be worked: the meter, the pole, or the meter and then elsewhere. */
export type DisconnectLocation = keyof typeof disconnectLocations;

export const rejectReasons: Readonly<Record<string, string>> = {
  A13: 'other',
  FME: 'force majeure',
  FRB: 'wrong billing type',
  FRG: 'wrong bill calculator',
  I2M: 'wrong second move-out',
  NFI: 'not first in',
  RWD: 'reconnect without a disconnect',
  SHF: 'switch hold',
  SOP: 'competing order',
  TCC: 'competing transaction',
  TDR: 'too little notice',
  WIP: 'work started or done',
  WTM: 'weather moratorium',
};

export const unexecutableReasons: Readonly<Record<string, string>> = {
  T018: 'other',
  T019: 'tampering',
  T022: 'force majeure',
  T023: 'move-out displaced by a move-in',
  T024: 'competing transaction',
  V001: 'weather moratorium',
  V005: 'reconnect received before the disconnect was worked',
};

export const isEsiId = (text: string): boolean => /^[A-Z0-9]{1,36}$/.test(text);
export const isReference = (text: string): boolean => /^[A-Z0-9]{1,30}$/.test(text);

/** The one unexecutable code that says a reconnect came in time to stop its disconnect. */
export const stoppedItsDisconnect = 'V005';
