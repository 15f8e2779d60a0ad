import type { MarketSettings } from '../market/market.js';

export type Verdict = 'confirmed' | 'contradicted' | 'notShown';

/** A thing that stood in the traffic, and how often. */
export interface Count {
  found: string;
  count: number;
}

export interface TdspCount extends Count {
  tdsp: string;
}

export interface TdspFinding {
  tdsp: string;
  verdict: Exclude<Verdict, 'notShown'>;
  agree: number;
  differ: number;
  /** What stood there instead, commonest first. */
  instead: Count[];
}

/** What the traffic says of one assumption. */
export interface Finding {
  id: string;
  assumption: string;
  verdict: Verdict;
  tdsps: TdspFinding[];
  /** The keys to change in the settings. */
  setting: MarketSettings | null;
  /** Why it is not shown, why there is no setting, or why the setting needs a second look. */
  note: string | null;
}

/** How long one TDSP took over one thing. */
export interface TimeTaken {
  id: string;
  tdsp: string;
  unit: string;
  deadline: string;
  count: number;
  median: number;
  percentile95: number;
  longest: number;
  late: number;
}

/** Every text in it is our own, comes from the settings, or has passed `SeenSet.code`. */
export interface SurveyReport {
  files: number;
  /** Files and folders that the system would not let us read to the end. */
  unreadableFiles: number;
  sets: number;
  types: TdspCount[];
  problems: Count[];
  assumptions: Finding[];
  /** The findings' settings that have no note, as one. */
  settings: MarketSettings;
  unknownCodes: TdspCount[];
  unreadSegments: TdspCount[];
  times: TimeTaken[];
  /** For each thing that is matched to its answer: one in how many was kept. */
  sampledOneIn: Record<string, number>;
}
