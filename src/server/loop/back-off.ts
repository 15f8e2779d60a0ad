const [firstWaitMs, longestWaitMs, longestAskedMs] = [1000, 300_000, 3_600_000];

/** What a Retry-After asks for, in seconds or as a date. */
function askedMs(retryAfter: string | null): number {
  const ms = /^\d+$/.test(retryAfter ?? '')
    ? Number(retryAfter) * 1000
    : Date.parse(retryAfter ?? '') - Date.now();
  return Math.min(longestAskedMs, ms || 0);
}

/** How long to leave another server alone after so many failures in a row. */
export const backOffMs = (
  failures: number,
  retryAfter: string | null = null,
  firstMs = firstWaitMs,
): number =>
  Math.max(
    askedMs(retryAfter),
    Math.min(longestWaitMs, firstMs * 2 ** (failures - 1)) * (1 + Math.random() / 5),
  );

/** Why a request got no answer, in words that hold nothing of its address. */
export function whyUnanswered(error: unknown, timeoutMs: number): string {
  const { name, cause } = Object(error) as Error;
  const { code = 'no reason given' } = Object(cause) as { code?: string };
  return name === 'TimeoutError'
    ? `It did not answer in ${timeoutMs / 1000} seconds`
    : `It could not be reached (${code})`;
}
