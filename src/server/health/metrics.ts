import { exceptionKindNames, severities } from '../../rules/exceptions/kinds.js';
import { duties, healthCodes, type Status } from '../../rules/health/status.js';

type Sample = [labels: Record<string, string>, value: number];

const escaped = (text: string): string => text.replace(/[\\"]/g, '\\$&').replace(/\p{Cc}/gu, ' ');

function gauge(name: string, help: string, samples: number | readonly Sample[]): string {
  const lines = (typeof samples === 'number' ? [[{}, samples] satisfies Sample] : samples).map(
    ([labels, value]) => {
      const pairs = Object.entries(labels).map(([label, text]) => `${label}="${escaped(text)}"`);
      return `txset_${name}${pairs.length > 0 ? `{${pairs.join()}}` : ''} ${value}\n`;
    },
  );
  return `# HELP txset_${name} ${help}\n# TYPE txset_${name} gauge\n${lines.join('')}`;
}

function upkeepOf({
  at,
  lastTickAt,
  loop,
  tdsps,
  outbox,
  exceptions,
  powerOwed,
  rebuilding,
}: Status): string[] {
  const age = (since: string | null): number =>
    since ? Math.max(0, Date.parse(at) - Date.parse(since)) / 1000 : 0;
  const stamp = (time: string | null, labels = {}): Sample[] =>
    time ? [[labels, Date.parse(time) / 1000]] : [];
  // Every kind is there, even at 0, so that an alert on it has something to compare.
  const open = exceptionKindNames.flatMap((kind) =>
    severities.map((severity): Sample => [{ kind, severity }, exceptions[kind]?.[severity] ?? 0]),
  );
  return [
    gauge('exceptions', 'Open exceptions.', open),
    gauge('power_owed', 'Premises that are owed power.', powerOwed),
    gauge('outbox_waiting', 'Requests and 997s that have yet to leave.', outbox.waiting),
    gauge('outbox_oldest_age_seconds', 'How long the oldest of them has waited.', age(outbox.oldestAt)),
    gauge(
      'outbox_oldest_reconnect_age_seconds',
      'How long the oldest reconnect has waited.',
      age(outbox.oldestReconnectAt),
    ),
    gauge('last_tick_timestamp_seconds', 'When the book was last ticked.', stamp(lastTickAt)),
    gauge(
      'loop_timestamp_seconds',
      'When a loop last did each duty.',
      duties.flatMap((duty) => stamp(loop[duty], { duty })),
    ),
    gauge(
      'last_file_timestamp_seconds',
      'When a file from each TDSP was last ingested.',
      tdsps.flatMap(({ name, lastFileAt }) => stamp(lastFileAt, { tdsp: name })),
    ),
    gauge('rebuilding', 'Whether a rebuild is unfinished.', Number(rebuilding)),
  ];
}

/** In Prometheus's text format. A book that cannot be read gives only the first three. */
export function metricsOf(status: Status | Pick<Status, 'healthy' | 'problems'>): string {
  const codes = status.problems.map(({ code }) => code);
  return [
    gauge('healthy', 'Whether the book is being kept up.', Number(status.healthy)),
    gauge('store_up', 'Whether the book can be read.', Number('at' in status)),
    gauge(
      'problem',
      'Whether this is a reason why the book is not healthy.',
      [...new Set([...healthCodes, ...codes])].map((code) => [{ code }, Number(codes.includes(code))]),
    ),
    ...('at' in status ? upkeepOf(status) : []),
  ].join('');
}
