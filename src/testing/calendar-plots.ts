import type { IsoDate } from '../market/dates.js';
import { tdspProfiles } from '../market/tdsps.js';
import { PairScript } from './pair-script.js';
import type { Plot } from './plots.js';
import { Script, type Stage } from './script.js';

/** For each occasion, a date from which a disconnect's three business days run over it. */
const jumps: Record<string, IsoDate> = {
  springForward: '2026-03-06',
  fallBack: '2026-10-30',
  newYear: '2026-12-31',
};
const holidays: Record<string, IsoDate> = {
  kingDay: '2026-01-15',
  memorialDay: '2026-05-21',
  independenceDay: '2026-07-01',
  laborDay: '2026-09-03',
  thanksgiving: '2026-11-24',
  christmas: '2026-12-22',
};
/** Banks close on these, and the market does not. */
const workingHolidays: Record<string, IsoDate> = {
  presidentsDay: '2026-02-12',
  juneteenth: '2026-06-17',
  columbusDay: '2026-10-08',
  veteransDay: '2026-11-10',
};

function deadline(serial: number, stage: Stage): Script {
  const script = new Script(serial, stage);
  const order = script.open('DC001');
  script.send(order, 'deadline.passed');
  return script;
}

/** The reconnect is worked on a later date, but at an earlier time of day. */
function reconnect(serial: number, stage: Stage): Script {
  const script = new PairScript(serial, stage);
  script.happen('disconnect.completed');
  script.skip(1, '07:20');
  script.happen('reconnect.sent');
  script.happen('reconnect.completed');
  return script;
}

function plotsOf(write: typeof deadline, story: string, occasions: Record<string, IsoDate>): Plot[] {
  return Object.entries(occasions).flatMap(([occasion, date]) =>
    tdspProfiles.map(({ name: tdsp }) => ({
      name: ['calendar', occasion, story, tdsp.replace(' ', '')].join('-'),
      reachesNewState: false,
      write(serial: number) {
        const script = write(serial, { tdsp, date });
        script.topics.add('calendar');
        return script;
      },
    })),
  );
}

export const calendarPlots = (): Plot[] => [
  ...plotsOf(deadline, 'deadline', { ...holidays, ...jumps, ...workingHolidays }),
  ...plotsOf(reconnect, 'reconnect', jumps),
];
