import * as build from '../../src/testing/index.js';
import { customer } from '../support/book.js';

const inMarch = (when) => when && `2026-03-${when}`;
const theirs = { name: 'OTHER POWER', duns: '999999999' };
const given = (fields) =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));

const answers = {
  worked: (to, fields, at) => build.complete(to, at, { reference: fields.reference }),
  done: (to, fields) => build.complete(to, undefined, fields),
  rejected: (to, fields) => build.reject(to, 'A13', fields),
  stopped: (to, fields) => build.unexecutable(to, 'V005', fields),
  unexecutable: (to, fields) => build.unexecutable(to, 'T019', fields),
  accepted: build.accept,
  permit: build.permitRequired,
};

/** What a back end does, each giving a line for the `result` view. */
const calls = {
  async ask(book, { esiId }, [purpose], options) {
    const { outcome, reference, problems } = await (purpose === 'reconnect' ? book.reconnect : book.request)(
      given({
        ...customer,
        esiId,
        purpose: purpose === 'reconnect' ? undefined : purpose,
        requestedDate: inMarch(options.for),
        reference: options.cites,
        county: options.county,
        account: options.account,
      }),
    );
    return [outcome, reference, ...new Set(problems.map(({ code }) => code))];
  },
  async send(book) {
    const { interchanges, withdrawn } = await book.send();
    return [
      'sent',
      ...interchanges.flatMap(({ references }) => references),
      ...withdrawn.map(({ reference }) => `not ${reference}`),
    ];
  },
  async resolve(book, _, [outcome]) {
    const [first] = await book.exceptions();
    return first
      ? [first.kind, (await book.resolve(first.id, 'Called', { outcome })).outcome]
      : ['nothing to resolve'];
  },
  tick: async (book) => ['ticked', await book.tick()],
};

function messageOf([verb, name, other], options, { at, fields, requests }) {
  const { date } = fields;
  const asked = given({ requestedDate: inMarch(options.for), specialNeeds: options.needs });
  if (/^[A-Z]{2}\d{3}$/.test(verb)) {
    const more = given({ cites: options.cites, priority: options.priority });
    return build.request(verb, name, { ...fields, ...asked, ...more, reference: name });
  }
  if (verb === 'change' || verb === 'cancel') {
    const changed = given({ date, time: fields.time, purpose: options.purpose });
    return build[verb](name, requests.get(other), { ...changed, ...asked });
  }
  if (name in answers) {
    return answers[name](requests.get(verb), { reference: fields.reference, date, time: fields.time }, at);
  }
  const about = {
    ...fields,
    ...given({ specialNeeds: options.needs, remoteMeter: options.remote }),
  };
  if (verb === '650_04') {
    return build.notice(fields.reference, name, { ...about, reason: options.reason ?? null });
  }
  if (verb === '814_20') {
    return build.holdUpdate(fields.reference, { on: true, off: false }[name] ?? null, {
      ...about,
      ...given({ hold: options.hold }),
    });
  }
  if (verb === 'usage') {
    const summaries = [{ period: { from: inMarch(options.from), to: date }, kwh: '90' }];
    return build.usage(fields.reference, 90, { ...fields, summaries });
  }
  if (verb === 'initialRead' || verb === 'finalRead') {
    return build[verb](name, inMarch(options.on) ?? date, fields);
  }
  const isFirst = ['814_01', '814_16', '814_24'].includes(verb);
  return build.registrationMessage(verb, fields.reference, {
    ...about,
    ...(isFirst ? { reference: name } : { cites: name }),
    ...given({
      requestedDate: inMarch(options.for),
      scheduledDate: inMarch(options.on),
      answer: options.answer,
      sender: options.sender,
      service: options.service,
      iteration: options.iteration && `2026030${options.iteration}000000`,
      reasons: options.code && [{ code: options.code, text: null }],
    }),
  });
}

function factOf(kind, { county, to, until, ...options }, at, esiId) {
  if (kind === 'moratorium') return { kind, county, from: at.slice(0, 10), to: inMarch(to) };
  return given({ kind, esiId, at, until: inMarch(until), ...options });
}

/** Reads the steps of a story at a premise. Each has its time, and perhaps an `item` for the book or a `call` on it. */
export function readSteps(text, premise) {
  const requests = new Map();
  return text.split('; ').map((step, index) => {
    const [when, ...rest] = step.split(' ');
    const words = rest.filter((word) => !/[=+]/.test(word));
    const options = Object.fromEntries(
      rest
        .filter((word) => /[=+]/.test(word))
        .map((word) => (word[0] === '+' ? [word.slice(1), true] : word.split('='))),
    );
    const [verb, at] = [words[0], inMarch(when)];
    const fields = {
      ...premise,
      ...(options.theirs && { retailer: theirs }),
      reference: `M${index + 1}`,
      date: at.slice(0, 10),
      time: when.includes('T') ? `${at.slice(11)}:00` : null,
    };
    if (verb === 'look') return { at };
    if (verb in calls) return { at, call: (book) => calls[verb](book, premise, words.slice(1), options) };
    if (words.length === 1 && /^[a-z]/.test(verb) && verb !== 'usage') {
      return { at, item: factOf(verb, options, at, premise.esiId) };
    }
    // An answer to a request that the book made gives only its reference.
    if (/^Q\d/.test(verb)) requests.set(verb, verb);
    const item = messageOf(words, options, { at, fields, requests });
    if (item.type === '650_01') requests.set(item.reference, item);
    return options.lost ? { at } : { at, item };
  });
}
