/** Replaces half a character, as is left by cutting text in the middle of an emoji. PostgreSQL cannot read one. */
export const wellFormed = (text: string): string =>
  // The first pattern is the quicker, and nearly always settles it.
  /[\ud800-\udfff]/.test(text) ? text.replace(/\p{Surrogate}/gu, '\uFFFD') : text;
