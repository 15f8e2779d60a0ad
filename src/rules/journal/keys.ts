const plainAccount = (account: string): string => account.toUpperCase().replace(/[\s-]/g, '');

/** The keys that several families share. Entries are filed under keys, and writers lock them. */
export const keys = {
  /** A premise's notices, 814_20s and recorded facts. */
  premise: (esiId: string) => `p:${esiId}`,
  /** A 650_02, 650_04 or 814_20, by the TDSP's own reference. */
  fromTdsp: (reference: string) => `t:${reference}`,
  /** A premise's switch-hold requests, which an 814_20 may confirm. */
  holds: (esiId: string) => `h:${esiId}`,
  /** The requests and facts that name an account, in whatever case and spacing. */
  account: (account: string) => `c:${plainAccount(account)}`,
  /** The non-pay disconnects whose ESI ID a spreadsheet would round to this one. */
  rounded: (esiId: string) => `z:${esiId}`,
} as const;

const premisePrefix = keys.premise('');

/** The ESI ID, if this is a premise's key. */
export const premiseOfKey = (key: string | null): string | null =>
  key?.startsWith(premisePrefix) ? key.slice(premisePrefix.length) : null;

/** How an entry is tied to the rest of the journal. */
export interface EntryKeys {
  /** Where a repeat of it, or a reuse of its reference, would be found. It is filed there. */
  identity: string;
  /** Where else it is filed. Whatever is filed under a premise has that premise derived again. */
  filedUnder?: readonly string[];
  /** The entries under these are always derived together with it. */
  chain?: readonly string[];
  /** The entries under these are derived again when it arrives or changes. */
  affects?: readonly string[];
  /** The same, where there may be thousands of them. Those are derived a portion at a time. */
  reaches?: readonly string[];
  /** These are read in order to derive it. */
  needs?: readonly string[];
  /** Whatever needs it needs the entries under this key too, since they decide what it means for one another. */
  isReadWith?: string;
  /** The premise whose state it may change, so that a writer can lock all that it needs at once. */
  premise?: string;
  /** Whether that premise, and those of the entries that it reaches, are derived again although it is not filed there. */
  informsPremises?: boolean;
}

/** True if none is wanted. */
export const hasAccount = ({ account }: { account?: string | null }, wanted: string | undefined): boolean =>
  wanted === undefined || (typeof account === 'string' && plainAccount(account) === plainAccount(wanted));
