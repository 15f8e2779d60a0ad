/** An exact decimal number: `units` divided by ten to the power of `scale`. */
export interface Decimal {
  units: bigint;
  scale: number;
}

export const zero: Decimal = { units: 0n, scale: 0 };

/** Reads X12's decimal form, such as `7.60`, `.016` or `-5`. */
export function parseDecimal(text: string | null): Decimal | null {
  const [, sign, whole = '', fraction = ''] = /^([+-]?)(\d{0,20})(?:\.(\d{0,20}))?$/.exec(text ?? '') ?? [];
  if (sign === undefined || whole + fraction === '') return null;
  return { units: BigInt(sign + whole + fraction), scale: fraction.length };
}

export const fromCents = (cents: number): Decimal => ({ units: BigInt(cents), scale: 2 });

const rescale = ({ units, scale }: Decimal, to: number): bigint => units * 10n ** BigInt(to - scale);

export const multiply = (a: Decimal, b: Decimal): Decimal => ({
  units: a.units * b.units,
  scale: a.scale + b.scale,
});

export function add(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(a.scale, b.scale);
  return { units: rescale(a, scale) + rescale(b, scale), scale };
}

export function areWithin(a: Decimal, b: Decimal, tolerance: Decimal): boolean {
  const scale = Math.max(a.scale, b.scale, tolerance.scale);
  const gap = rescale(a, scale) - rescale(b, scale);
  return (gap < 0n ? -gap : gap) <= rescale(tolerance, scale);
}

/** Dollars as whole cents. A half rounds away from zero. */
export function toCents(dollars: Decimal): number {
  if (dollars.scale <= 2) return Number(rescale(dollars, 2));
  const divisor = 10n ** BigInt(dollars.scale - 2);
  return Number((dollars.units + (dollars.units < 0n ? -divisor : divisor) / 2n) / divisor);
}

export function formatDecimal({ units, scale }: Decimal): string {
  const digits = (units < 0n ? -units : units).toString().padStart(scale + 1, '0');
  const point = digits.length - scale;
  return `${units < 0n ? '-' : ''}${digits.slice(0, point)}${scale ? '.' : ''}${digits.slice(point)}`;
}

/** `-$1,234.50`, for people. */
export function formatMoney(cents: number): string {
  const dollars = formatDecimal(fromCents(Math.abs(cents))).replace(/\B(?=(\d{3})+\.)/g, ',');
  return `${cents < 0 ? '-' : ''}$${dollars}`;
}
