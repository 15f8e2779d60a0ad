import * as z from 'zod';
import { quote } from '../../edi/x12/problem.js';
import { isEsiId } from '../../market/codes.js';
import type { Market } from '../../market/market.js';

const formatAsText = 'Format the column as text and export it again.';

function faultIn(value: unknown): string | null {
  if (typeof value === 'number') {
    return 'is a number, which cannot hold all of its digits. Give it as text, in quotes.';
  }
  if (typeof value !== 'string') return 'is required.';
  const text = value.trim();
  if (/^\d([.,]\d+)?E\+\d+$|^\d[.,]\d+E\d+$/i.test(text)) {
    return `${quote(text)} has lost its digits in a spreadsheet. ${formatAsText}`;
  }
  if (/^\d{1,3}([,.' ]\d{3}){4,}([.,]0+)?$|^\d{15,}[.,]0+$/.test(text)) {
    return `${quote(text)} was made a number by a spreadsheet, which keeps only 15 digits. ${formatAsText}`;
  }
  return isEsiId(text.toUpperCase())
    ? null
    : `${quote(text)} is no ESI ID, which has at most 36 letters and digits.`;
}

export const esiIdSchema = z
  .custom<string>((value) => faultIn(value) === null, { error: ({ input }) => faultIn(input) ?? '' })
  .meta({ type: 'string' })
  .transform((text) => text.trim().toUpperCase());

/**
 * Whether a spreadsheet may have turned the digits after the fifteenth into zeros.
 * One real 17-digit ESI ID in a hundred ends so too, so this alone proves nothing.
 */
export const mayBeRounded = (esiId: string): boolean => /^\d{15}0{2,}$/.test(esiId);

export const roundedWords = (esiId: string): string =>
  `${esiId} ends in zeros after 15 digits, as it would if a spreadsheet had rounded it.`;

/** What else a spreadsheet may make of an ESI ID. Some cut off its last digits, and some round them. */
export function roundingsOf(esiId: string): string[] {
  if (!/^\d{17,}$/.test(esiId) || mayBeRounded(esiId)) return [];
  const kept = esiId.slice(0, 15);
  const heads = esiId.charAt(15) < '5' ? [kept] : [kept, String(Number(kept) + 1).padStart(15, '0')];
  return heads.map((head) => head.padEnd(esiId.length, '0'));
}

/** Each begins with 10 and its TDSP's five digits. None that we have seen is shorter than 17 characters. */
export const looksLikeEsiId = ({ tdsps }: Market, esiId: string): boolean =>
  esiId.length >= 17 &&
  (/^10\d{5}/.test(esiId) ||
    tdsps.some(({ esiIdPrefixes }) => esiIdPrefixes.some((prefix) => esiId.startsWith(prefix))));
