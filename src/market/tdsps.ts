/** How urgent a request is. Each TDSP has its own code for each meaning. */
export type Priority = 'standard' | 'sameDay' | 'weekend' | 'holiday' | 'prepaid';

export const priorities = [
  'standard',
  'sameDay',
  'weekend',
  'holiday',
  'prepaid',
] as const satisfies Priority[];

/** What sets one wires company apart from the others. */
export interface TdspProfile {
  /** As it stands in N102. */
  name: string;
  /** As it stands in N104 and in the GS. */
  duns: string;
  /** As it stands in the ISA. Unless given, the first nine digits of the DUNS. */
  interchangeId?: string;
  /** The ISA's qualifier for that. 01 unless given. */
  interchangeQualifier?: string;
  /** How its ESI IDs start. */
  esiIdPrefixes: string[];
  /** Whether a Friday flag of N keeps `every` non-pay disconnect off Fridays, or only an `overdue` one. */
  fridayFlagAppliesTo: 'every' | 'overdue';
  /** How long it holds a reconnect that overtakes its disconnect. Only the simulator uses this. */
  earlyReconnectHoldHours: number;
  /** Its REF~PH codes for `standard`, `sameDay`, `weekend`, `holiday` and `prepaid`. */
  priorities: Partial<Record<Priority, string>>;
  /** Whether it bills a non-pay disconnect that was stopped in time. Null if we do not know. */
  chargesForStoppedDisconnect: boolean | null;
  /** Whether it bills a reconnect that was cancelled. Unknown unless given. */
  chargesForCancelledReconnect?: boolean | null;
  /** The SAC04 codes of its same-day reconnect fees, at the meter and at the pole. None unless given. */
  sameDayReconnectCharges?: readonly string[];
  /** Whether it works any non-pay disconnect on a Friday. True unless given. */
  worksFridays?: boolean;
  /** When its field day begins and ends. It is `["07:00", "17:00"]` unless given. */
  disconnectHours?: [from: string, to: string];
  /** Whom to call for an emergency reconnect. */
  emergencyContact?: string;
  /** Whether an emergency reconnect needs a 650_01 as well. */
  emergencyNeedsRequest?: boolean;
  /** After this time of day, or out of hours, an ordinary reconnect needs a phone call as well. */
  reconnectNeedsCallAfter?: string;
  /** Whether a standard switch turns the power back on, as a move-in does. True unless given. */
  standardSwitchRestoresPower?: boolean;
  /** Dates that replace the market's holidays in counting its own time. They never move your deadlines. */
  holidays?: string[];
}

/** Every move-in, switch and move-out passes through it. */
export const ercot = { name: 'ERCOT', duns: '183529049' } as const;

const usualPriorities = { standard: '01', prepaid: '05' };

/** A TDSP that we know nothing of follows the guide. */
export const unlistedTdsp: Omit<TdspProfile, 'name' | 'duns'> = {
  esiIdPrefixes: [],
  fridayFlagAppliesTo: 'overdue',
  earlyReconnectHoldHours: 0,
  priorities: usualPriorities,
  chargesForStoppedDisconnect: null,
};

const aep = {
  fridayFlagAppliesTo: 'every',
  earlyReconnectHoldHours: 0,
  priorities: { ...usualPriorities, sameDay: '99', holiday: '99' },
  chargesForStoppedDisconnect: true,
  sameDayReconnectCharges: ['SER031', 'SER029'],
  emergencyContact: 'its CR Relations team',
} as const;

export const tdspProfiles: readonly TdspProfile[] = [
  {
    name: 'Oncor',
    emergencyContact: '888-313-6934',
    duns: '1039940674000',
    esiIdPrefixes: ['1044372', '1017699'],
    fridayFlagAppliesTo: 'every',
    earlyReconnectHoldHours: 1,
    priorities: { ...usualPriorities, sameDay: '02', weekend: '03', holiday: '04' },
    chargesForStoppedDisconnect: false,
    chargesForCancelledReconnect: false,
    sameDayReconnectCharges: ['SER029', 'SER035'],
  },
  {
    name: 'CenterPoint',
    emergencyContact: '800-332-7143',
    emergencyNeedsRequest: true,
    standardSwitchRestoresPower: false,
    duns: '957877905',
    esiIdPrefixes: ['1008901'],
    fridayFlagAppliesTo: 'overdue',
    earlyReconnectHoldHours: 24,
    priorities: { ...usualPriorities, sameDay: '02', holiday: '02' },
    chargesForStoppedDisconnect: false,
    chargesForCancelledReconnect: false,
    sameDayReconnectCharges: ['SER029', 'SER035'],
  },
  { name: 'AEP Central', duns: '007924772', esiIdPrefixes: ['1003278'], ...aep },
  { name: 'AEP North', duns: '007923311', esiIdPrefixes: ['1020404'], ...aep },
  {
    name: 'TNMP',
    emergencyContact: '888-866-7456',
    duns: '007929441',
    esiIdPrefixes: ['1040051'],
    fridayFlagAppliesTo: 'every',
    earlyReconnectHoldHours: 0,
    priorities: { ...usualPriorities, sameDay: '02', weekend: '03', holiday: '04' },
    chargesForStoppedDisconnect: true,
    chargesForCancelledReconnect: false,
    sameDayReconnectCharges: ['SER032', 'SER035'],
  },
  {
    name: 'Lubbock',
    emergencyContact: '866-949-5862, or after hours 806-775-2509',
    emergencyNeedsRequest: true,
    reconnectNeedsCallAfter: '15:00',
    duns: '0582138934100',
    esiIdPrefixes: ['1011292'],
    fridayFlagAppliesTo: 'every',
    earlyReconnectHoldHours: 2,
    priorities: { ...usualPriorities, sameDay: '02', weekend: '03', holiday: '04' },
    chargesForStoppedDisconnect: null,
  },
  {
    name: 'Nueces',
    emergencyContact: '361-387-2581',
    emergencyNeedsRequest: true,
    reconnectNeedsCallAfter: '14:00',
    worksFridays: false,
    disconnectHours: ['08:00', '16:00'],
    duns: '0088288574800',
    esiIdPrefixes: ['1013830'],
    fridayFlagAppliesTo: 'overdue',
    earlyReconnectHoldHours: 0,
    priorities: { standard: '01', weekend: '02', holiday: '02' },
    chargesForStoppedDisconnect: null,
  },
];

/** Two suffixes are two senders, but a DUNS with none may stand for either. */
export const mayBeSameParty = (a: string, b: string): boolean =>
  a === b || a === baseDuns(b) || baseDuns(a) === b;

/** A company is the same with or without the four-character suffix. */
export const baseDuns = (duns: string): string => duns.slice(0, 9);

export const dunsPattern = /^\d{9}([A-Z0-9]{4})?$/;
export const isDuns = (text: unknown): boolean => typeof text === 'string' && dunsPattern.test(text);
