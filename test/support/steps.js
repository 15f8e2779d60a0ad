// The short language in which a test tells what happened at one premise. CONTRIBUTING.md describes it.
import { isAboutPower } from '../../src/rules/exceptions/kinds.js';
import * as build from '../../src/testing/index.js';
import { customer } from './book.js';

/** `02T09:00` is in March 2026. Another month is given as `04-02`. */
export const inMarch = (when) => when && `2026-${when[2] === '-' ? '' : '03-'}${when}`;
const theirs = { name: 'OTHER POWER', duns: '999999999' };
const given = (fields) =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));

const answers = {
  worked: (to, fields, { at, untimed }) =>
    untimed
      ? build.complete(to, fields.date, fields)
      : build.complete(to, at, { reference: fields.reference }),
  done: (to, fields) => build.complete(to, undefined, fields),
  rejected: (to, fields, { code }) => build.reject(to, code, fields),
  stopped: (to, fields) => build.unexecutable(to, 'V005', fields),
  unexecutable: (to, fields, { code = 'T019', text }) =>
    build.unexecutable(to, code, {
      ...fields,
      reasons: [{ code, text: text?.replaceAll('_', ' ') ?? null }],
    }),
  accepted: build.accept,
  permit: build.permitRequired,
};

/** The exception that a `resolve` step means: the first of its kind, or else the first that takes an outcome. */
export const meantBy = (exceptions, wanted) =>
  exceptions.find(({ kind }) => (wanted ? kind === wanted : isAboutPower(kind))) ?? exceptions[0];

/** What a back end does. Each gives a few words that say what came of it. */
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
        priority: options.priority,
        confirmed: options.confirmed?.split(','),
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
  async resolve(book, _, [outcome], { kind }) {
    const exception = meantBy(await book.exceptions(), kind);
    if (!exception) return ['nothing to resolve'];
    const result = await book.resolve(exception.id, 'Called', { outcome });
    return [exception.kind, result.outcome, ...result.problems.map(({ code }) => code)];
  },
  async retract(book, { esiId }, [kind]) {
    const { history } = await book.premise(esiId);
    const { reference } = history.findLast(
      ({ type, reference }) => type === 'fact' && reference.startsWith(kind),
    );
    return ['retraction', (await book.retract(reference)).outcome];
  },
  tick: async (book) => ['ticked', await book.tick()],
};

function messageOf([verb, name, other], options, { at, fields, requests }) {
  const { date } = fields;
  const asked = given({ requestedDate: inMarch(options.for), specialNeeds: options.needs });
  if (/^[A-Z]{2}\d{3}$/.test(verb)) {
    const more = given({ cites: options.cites, priority: options.priority });
    if (options.zip) more.customer = { ...build.dnp(name).customer, zip: options.zip };
    return build.request(verb, name, { ...fields, ...asked, ...more, reference: name });
  }
  if (verb === 'change' || verb === 'cancel') {
    const changed = given({ date, time: fields.time, purpose: options.purpose });
    return build[verb](name, requests.get(other), { ...changed, ...asked });
  }
  if (name in answers) {
    return answers[name](
      requests.get(verb),
      { reference: fields.reference, date, time: fields.time },
      { at, ...options },
    );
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

function factOf(kind, { county, to, until, postpaid, ...options }, at, esiId) {
  if (kind === 'moratorium') return { kind, county, from: at.slice(0, 10), to: inMarch(to) };
  return given({ kind, esiId, at, until: inMarch(until), prepaid: postpaid && false, ...options });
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
    if (verb in calls) {
      return { at, words, call: (book) => calls[verb](book, premise, words.slice(1), options) };
    }
    if (words.length === 1 && /^[a-z]/.test(verb) && verb !== 'usage') {
      return { at, item: factOf(verb, options, at, premise.esiId) };
    }
    // An answer to a request that the book made gives only its reference.
    if (/^[QR]\d/.test(verb) && !requests.has(verb)) requests.set(verb, verb);
    const item = messageOf(words, options, { at, fields, requests });
    if (item.type === '650_01') requests.set(item.reference, item);
    return options.lost ? { at } : { at, item };
  });
}
