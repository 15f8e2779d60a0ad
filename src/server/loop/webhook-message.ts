import { createHmac } from 'node:crypto';
import { CannotRun } from '../../files/errors.js';
import type { Change } from '../../rules/family/changes.js';

// As https://www.standardwebhooks.com has it.

export interface WebhookTarget {
  url: string;
  /** Two while one is being replaced. */
  keys: Buffer[];
}

const shortestKey = 24;

/** Neither is ever echoed, since a URL may hold a secret too. */
export function webhookTarget(url: string, secrets: string | undefined): WebhookTarget {
  const { protocol, username, password } = URL.canParse(url) ? new URL(url) : ({} as Partial<URL>);
  if (!/^https?:$/.test(protocol ?? '') || username || password) {
    throw new CannotRun(
      '--webhook takes a URL that starts with https:// or http://, with no user name or password.',
    );
  }
  const keys = (secrets ?? '')
    .trim()
    .split(/\s+/)
    .map((one) => Buffer.from(/^whsec_([A-Za-z0-9+/]+={0,2})$/.exec(one)?.[1] ?? '', 'base64'));
  if (keys.every(({ length }) => length >= shortestKey)) return { url, keys };
  throw new CannotRun(
    `--webhook needs TXSET_WEBHOOK_SECRET: whsec_ and then at least ${shortestKey} bytes in base64, as from "openssl rand -base64 32". Put a space between two.`,
  );
}

function typeOf(change: Change): string {
  if (change.type === 'exception') return `exception.${change.event}`;
  return change.type === 'sent'
    ? 'request.sent'
    : change.type === 'restored'
      ? 'book.restored'
      : `${change.type}.changed`;
}

export const payloadOf = (change: Change): string =>
  JSON.stringify({ type: typeOf(change), timestamp: change.at, data: change });

export function headersFor({ keys }: WebhookTarget, id: string, body: string): Record<string, string> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const signatures = keys.map(
    (key) => `v1,${createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64')}`,
  );
  return {
    'content-type': 'application/json',
    'webhook-id': id,
    'webhook-timestamp': timestamp,
    'webhook-signature': signatures.join(' '),
  };
}
