import { TxsetError } from '../book/errors.js';
import { parseSettings } from '../book/settings.js';
import type { Market, MarketSettings } from '../market/market.js';
import { slipsOneIn, type Check, type Mending } from './check.js';
import type { TdspEvidence } from './evidence.js';
import type { Finding, TdspFinding } from './report.js';

const noSetting = 'No setting mends this. Please report it.';
const isGuess = 'The traffic does not say what the other one means, so check it against your guide first.';

function contradicts({ contradictedBy }: Check, { agree, differ }: TdspEvidence): boolean {
  if (contradictedBy === 'absence') return agree === 0;
  return contradictedBy === 'once' ? differ > 0 : differ * slipsOneIn > agree + differ;
}

function findingAt(check: Check, row: TdspEvidence): TdspFinding {
  const verdict = contradicts(check, row) ? 'contradicted' : 'confirmed';
  // Where the optional thing does come, the others are simply something else.
  const isUnrelated = check.contradictedBy === 'absence' && verdict === 'confirmed';
  const instead = isUnrelated ? [] : row.rivals.map(({ found, count }) => ({ found, count }));
  return { tdsp: row.tdsp.name, verdict, agree: row.agree, differ: isUnrelated ? 0 : row.differ, instead };
}

function isAllowed(setting: MarketSettings): boolean {
  try {
    parseSettings(setting);
    return true;
  } catch (error) {
    if (error instanceof TxsetError) return false;
    throw error;
  }
}

function mendingOf(check: Check, market: Market, rows: readonly TdspEvidence[]): Mending {
  const contradicting = rows.filter((row) => contradicts(check, row));
  const { setting, note } = check.mend?.(contradicting, market, rows) ?? {};
  if (!setting || !isAllowed(setting)) return { note: (setting ? undefined : note) ?? noSetting };
  return { setting, note: [note, check.contradictedBy === 'absence' && isGuess].filter(Boolean).join(' ') };
}

export function findingOf(id: string, check: Check, market: Market, rows: readonly TdspEvidence[]): Finding {
  const tdsps = rows.map((row) => findingAt(check, row));
  const isContradicted = tdsps.some(({ verdict }) => verdict === 'contradicted');
  const verdict = isContradicted ? 'contradicted' : tdsps.length > 0 ? 'confirmed' : 'notShown';
  const { setting = null, note } = isContradicted ? mendingOf(check, market, rows) : {};
  const why = verdict === 'notShown' ? check.unseen : note || null;
  return { id, assumption: check.says(market), verdict, tdsps, setting, note: why };
}

/** The settings that need no second look, as one. */
export function settingsOf(findings: readonly Finding[]): MarketSettings {
  const all: MarketSettings = {};
  for (const { setting, note } of findings) {
    if (setting === null || note !== null) continue;
    if (setting.layout) all.layout = { ...all.layout, ...setting.layout };
    if (setting.deadlines) all.deadlines = { ...all.deadlines, ...setting.deadlines };
    for (const [duns, changes] of Object.entries(setting.tdsps ?? {})) {
      all.tdsps = { ...all.tdsps, [duns]: { ...all.tdsps?.[duns], ...changes } };
    }
  }
  return all;
}
