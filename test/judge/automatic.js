// The judge with `automatic` on: nobody acts, the TDSP does its work, and a real book sends what it will.
import { writeTransaction } from '../../src/edi/index.js';
import { sentBy, tdsps, testBook } from '../support/book.js';
import { readSteps } from '../support/steps.js';
import { note } from './judge.js';
import { isUndeserved, powerWorld } from './power-world.js';
import { newOrder, orderOf, timeOf } from './world.js';

const lastStep = ({ story }) => story.findLast((step) => !/ D\d unexecutable/.test(step)) ?? '';

/** A TDSP that does its work gets to every meter, and stops a disconnect whose reconnect it has. */
function isProper(before, next) {
  if (next.story.length === before.story.length) return true;
  const [, reference, word] = lastStep(next).split(' ');
  if (reference === 'RC001' || reference === 'resolve' || word === 'unexecutable') return false;
  return !(
    reference[0] === 'R' &&
    word === 'worked' &&
    orderOf(before, orderOf(before, reference).cites).isOpen
  );
}

const stepsOf = (world) => [...powerWorld.steps(world, [])].filter((next) => isProper(world, next));

/** A book that lives through a world's story, and sends its outbox after each step. */
function retailerWith(automatic) {
  let [references, told] = [0, 0];
  const book = testBook({ automatic, newReference: () => `R${++references}` });
  async function hear({ story }) {
    const sent = [];
    const steps = story.length > told ? readSteps(story.join('; '), tdsps.Oncor) : [];
    for (const { at, item, call } of steps.slice(told)) {
      // An answer with only a date arrives no sooner than what came before it.
      if (at.includes('T')) book.at(at);
      await (call ? call(book) : item.kind ? book.record(item) : book.ingest(writeTransaction(item)));
      sent.push(...(await sentBy(book)));
      told++;
    }
    return sent;
  }
  return { book, hear };
}

/** For each question, how many histories it applied to, how many failed it, and the shortest that did. */
export async function judgeAutomatic({
  answers,
  length,
  automatic = { reconnect: true, stopProtected: true },
}) {
  const findings = {};
  const rule = (question, isRight, world) =>
    note(findings, question, isRight, [...world.story, `${timeOf(world)} look`].join('; '));

  /** Puts what the book has newly sent into the world. */
  function adopt(world, sent) {
    for (const { reference, cites } of sent.filter((one) => !orderOf(world, one.reference))) {
      // An answer with no time cannot show that its cut came before a protection of that day.
      const isInDoubt = answers === 'dated' && Boolean(world.tenant?.protection);
      rule('unearned', isInDoubt || isUndeserved(world, orderOf(world, cites)), world);
      newOrder(world, 'R', { cites, reference });
    }
    return world;
  }

  async function from(start, left) {
    const { book, hear } = retailerWith(automatic);
    let world = adopt(start, await hear(start));
    const next = left > 0 ? stepsOf(world) : [];
    for (;;) {
      const work = stepsOf(world)
        .filter(({ story }) => story.length > world.story.length)
        .filter((one) => / [DR]\d (worked|stopped|rejected code)/.test(lastStep(one)));
      // A crew comes for a disconnect before its reconnect is looked at, which is the harder way round.
      const done = work.find((one) => /worked|stopped/.test(lastStep(one))) ?? work[0];
      if (!done) break;
      world = adopt(done, await hear(done));
    }
    const cuts = world.cutBy.map((reference) => orderOf(world, reference));
    const hasEarnedIt = (one) =>
      one.tenant === world.tenant.id && (world.tenant.hasPaid || one.brokeProtection);
    if (world.tenant?.isOurs && world.orders.some(hasEarnedIt)) {
      rule('unserved', !(cuts.length > 0 && cuts.every(hasEarnedIt)), world);
    }
    for (const [question, isRight] of powerWorld.verdicts(
      world,
      await book.at(`2026-03-${timeOf(world)}`).kinds(),
    )) {
      if (question === 'dark') rule(question, isRight, world);
    }
    for (const one of next) await from(one, left - 1);
  }

  for (const start of powerWorld.starts(answers)) await from(start, length);
  return findings;
}
