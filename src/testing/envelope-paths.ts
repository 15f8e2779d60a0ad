import type { Message } from '../edi/messages.js';
import type { Delimiters } from '../edi/x12/types.js';
import { defaultDelimiters, setControlNumber } from '../edi/x12/write.js';
import { compareText } from '../market/dates.js';
import { defaults } from './builders.js';
import type { Plot } from './plots.js';
import { interchangeOf, type Parcel } from './post.js';
import type { Script, ScriptStep } from './script.js';
import type { Addressing, Expectation, ModelPath, ModelStep } from './types.js';

/** A way to put transactions into text. Each differs from the usual in one thing, so that a failure shows which. */
interface Packing {
  words: string;
  /** What several stories share. With none, one story is told alone. */
  shares?: 'group' | 'interchange' | 'text';
  /** For each interchange in turn. */
  delimiters?: Delimiters[];
  lineEnd?: string;
}

const bars: Delimiters = { element: '|', component: ':', segment: '!' };
const tildes: Delimiters = { element: '~', component: '^', segment: '\n' };
const controls: Delimiters = { element: '\x1d', component: '\x1f', segment: '\x1c' };

const packings: Record<string, Packing> = {
  manySets: { words: 'as sets of one group', shares: 'group' },
  manyGroups: { words: 'as groups of one interchange', shares: 'interchange' },
  manyInterchanges: { words: 'as interchanges in one text', shares: 'text' },
  mixedDelimiters: {
    words: 'as interchanges with different delimiters',
    shares: 'text',
    delimiters: [defaultDelimiters, bars],
  },
  bars: { words: 'with | and ! for delimiters', delimiters: [bars] },
  tildes: { words: 'with ~ and a line end for delimiters', delimiters: [tildes] },
  controlCharacters: { words: 'with control characters for delimiters', delimiters: [controls] },
  lineFeeds: { words: 'with LF after each segment', lineEnd: '\n' },
  carriageReturns: { words: 'with CR and LF after each segment', lineEnd: '\r\n' },
};

const castSize = 3;

/** Stories with the same topics go together, so that leaving out a topic leaves the others whole. Those with none come first. */
function castsOf(plots: readonly Plot[]): Plot[][] {
  const byTopics = new Map<string, Plot[]>([['', []]]);
  for (const plot of plots.filter(({ reachesNewState }) => reachesNewState)) {
    const { topics, steps } = plot.write(0);
    const isFit =
      steps.length > 1 &&
      steps.every(({ parcel }) => parcel?.tdsp === defaults.tdsp.duns) &&
      !topics.has('conflicts');
    const key = [...topics].sort().join();
    if (isFit) byTopics.set(key, [...(byTopics.get(key) ?? []), plot]);
  }
  return [...byTopics.values()].map((alike) =>
    Array.from({ length: castSize }, (_, index) => alike[index % alike.length] as Plot),
  );
}

type Delivery = ScriptStep & { parcel: Parcel; script: Script };

/** What the scripts deliver at one time and in one direction. Only groups may be of different kinds. */
function batchesOf(scripts: readonly Script[], { shares }: Packing): Delivery[][] {
  const batches = new Map<string, Delivery[]>();
  const all = scripts.flatMap((script) => script.steps.map((step) => ({ ...step, script }) as Delivery));
  // A 997 comes first, while the rest of its group is still pending.
  const is997 = ({ parcel }: Delivery): number => Number(parcel.messages[0]?.type === '997');
  for (const delivery of all.sort((a, b) => compareText(a.at, b.at) || is997(b) - is997(a))) {
    const type = delivery.parcel.messages[0]?.type;
    const key = [delivery.at, shares === 'group' ? type : type === '650_01'].join();
    batches.set(key, [...(batches.get(key) ?? []), delivery]);
  }
  return [...batches.values()];
}

/** Gives a function that joins parcels into one group, and has a later 997 name a set by its new place. */
function grouper(): (parcels: readonly Parcel[]) => Parcel {
  const places = new Map<string, { group: string; index: number; count: number }>();
  const renumbered = (message: Message): Message => {
    const place = message.type === '997' && places.get(message.group);
    if (!place) return message;
    const sets = Array.from({ length: place.count }, (_, index) => {
      const rejected = index === place.index;
      return { code: '650', control: setControlNumber(index), rejected, errors: rejected ? ['5'] : [] };
    });
    return { ...message, group: place.group, sets };
  };
  return (parcels) => {
    const first = parcels[0] as Parcel;
    for (const [index, { controlNumber }] of parcels.entries()) {
      places.set(String(controlNumber), { group: String(first.controlNumber), index, count: parcels.length });
    }
    return { ...first, messages: parcels.flatMap(({ messages }) => messages.map(renumbered)) };
  };
}

function stepsOf(scripts: readonly Script[], packing: Packing, addressing: Addressing): ModelStep[] {
  const { shares, words, lineEnd, delimiters = [] } = packing;
  const expectations = new Map<Script, Expectation | null>();
  const asOneGroup = grouper();
  return batchesOf(scripts, packing).map((batch) => {
    const { at } = batch[0] as Delivery;
    const parcels = batch.map(({ parcel }) => parcel);
    const interchanges =
      shares === 'text'
        ? parcels.map((parcel) => [parcel])
        : [shares === 'group' ? [asOneGroup(parcels)] : parcels];
    for (const { script, expected } of batch) expectations.set(script, expected);
    const all = [...expectations.values()];
    return {
      at,
      story: `${batch.map(({ story }) => story).join(' ')} ${batch.length > 1 ? 'They come' : 'It comes'} ${words}.`,
      edi: interchanges
        .map((groups, index) =>
          interchangeOf(groups, at, addressing, {
            lineEnd,
            delimiters: delimiters[index % delimiters.length],
          }),
        )
        .join(''),
      expected: {
        orders: all.flatMap((one) => one?.orders ?? []),
        premises: all.flatMap((one) => one?.premises ?? []),
      },
    };
  });
}

/** A 997 speaks of a whole group, so one story of it goes among others, and not first. */
const withOneRejection = (cast: readonly Plot[], plain: readonly Plot[]): Plot[] =>
  cast[0]?.write(0).topics.has('acknowledgements') ? plain.with(1, cast[0]) : [...cast];

/** The shortest stories of each topic again, in each packing. */
export function envelopePaths(plots: readonly Plot[], serial: number, addressing: Addressing): ModelPath[] {
  const casts = castsOf(plots);
  return Object.entries(packings).flatMap(([name, packing]) =>
    casts.map((cast) => {
      const told = packing.shares ? withOneRejection(cast, casts[0] ?? []) : cast.slice(0, 1);
      const scripts = told.map((plot) => plot.write(++serial));
      return {
        name: `envelope-${name}-${cast[0]?.name}`,
        topics: [...new Set(['envelopes' as const, ...scripts.flatMap(({ topics }) => [...topics])])].sort(),
        steps: stepsOf(scripts, packing, addressing),
        transitions: [...new Set(scripts.flatMap((script) => script.transitions()))],
      };
    }),
  );
}
