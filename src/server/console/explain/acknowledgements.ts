import { valueAt, valuesFrom } from '../../../edi/elements.js';
import type { Segment } from '../../../edi/x12/types.js';
import { labelled, listed, type Meaning, type Part } from './meaning.js';

// X12's code lists, in our own words.

export const setVerdicts = {
  A: 'accepted',
  E: 'accepted, with errors noted',
  R: 'rejected',
  M: 'rejected: it failed authentication',
  W: 'rejected: its assurance failed',
  X: 'rejected: it could not be read once decrypted',
};
export const groupVerdicts = { ...setVerdicts, P: 'partly accepted: at least one set was rejected' };

const segmentFaults = {
  1: 'its tag is not known',
  2: 'it was not expected there',
  3: 'it is required, and missing',
  4: 'its loop comes too often',
  5: 'it comes too often',
  6: 'it is no part of this transaction',
  7: 'it is out of order',
  8: 'it has faults in its elements',
};

const elementFaults = {
  1: 'it is required, and missing',
  2: 'it is required by another element, and missing',
  3: 'there are too many elements',
  4: 'it is too short',
  5: 'it is too long',
  6: 'it has a character that is not allowed',
  7: 'it is not a valid code',
  8: 'it is not a valid date',
  9: 'it is not a valid time',
  10: 'it cannot go with another element',
};

const setFaults = {
  1: 'the partner does not take this kind of set',
  2: 'its SE is missing',
  3: 'the control numbers of its ST and SE differ',
  4: 'its count of segments is wrong',
  5: 'one or more segments have faults',
  6: 'its ST01 is missing or wrong',
  7: 'its control number is missing or wrong',
  23: 'its control number is used twice in the group',
};

const groupFaults = {
  1: 'the partner does not take this kind of group',
  2: 'the partner does not take this version',
  3: 'its GE is missing',
  4: 'the control numbers of its GS and GE differ',
  5: 'its count of sets is wrong',
  6: 'its control number is malformed',
};

const interchangeNotes = Object.fromEntries(
  [
    'no fault',
    'the control numbers of its ISA and IEA differ',
    'the partner does not take this standard',
    'the partner does not take this version',
    'its segment terminator is wrong',
    "the sender's qualifier is wrong",
    "the sender's ID is wrong",
    "the receiver's qualifier is wrong",
    "the receiver's ID is wrong",
    "the receiver's ID is not known",
    'ISA01 is wrong',
    'ISA02 is wrong',
    'ISA03 is wrong',
    'ISA04 is wrong',
    'its date is wrong',
    'its time is wrong',
    'ISA11 is wrong',
    'its version is wrong',
    'its control number is wrong',
    'ISA14 is wrong',
    'its mark for test or production is wrong',
    'its count of groups is wrong',
    'its envelopes are out of order',
    'it was cut short',
    'its content is wrong, as in a GS',
    'its control number was used before',
    'its element separator is wrong',
    'its component separator is wrong',
  ].map((words, code) => [String(code).padStart(3, '0'), words]),
);

const faults = (list: Readonly<Record<string, string>>, segment: Segment, from: number): Part[] =>
  valuesFrom(segment, from).map((code) => listed(list, code));

const ofSegment: Meaning = (ak3) => [
  `a fault in the ${valueAt(ak3, 1) ?? 'segment'}${valueAt(ak3, 2) ? ` that is segment ${valueAt(ak3, 2)} of the set` : ''}`,
  labelled('in loop', valueAt(ak3, 3)),
  listed(segmentFaults, valueAt(ak3, 4)),
];
const ofElement: Meaning = (ak4) => [
  `a fault in element ${valueAt(ak4, 1) ?? '?'} of that segment`,
  labelled('X12 element', valueAt(ak4, 2)),
  listed(elementFaults, valueAt(ak4, 3)),
  labelled('it said', valueAt(ak4, 4)),
];
const ofSet: Meaning = (ak5) => [listed(setVerdicts, valueAt(ak5, 1)), ...faults(setFaults, ak5, 2)];

/** A 999 has IK where a 997 has AK. */
export const acknowledgementMeanings: Readonly<Record<string, Meaning>> = {
  AK1: (ak1) => [labelled('acknowledges group', valueAt(ak1, 2))],
  AK2: (ak2) => [labelled('what follows is about set', valueAt(ak2, 2))],
  ...{ AK3: ofSegment, IK3: ofSegment, AK4: ofElement, IK4: ofElement, AK5: ofSet, IK5: ofSet },
  AK9: (ak9) => [
    labelled('the group as a whole:', listed(groupVerdicts, valueAt(ak9, 1))),
    labelled('sets that it claimed:', valueAt(ak9, 2)),
    labelled('received:', valueAt(ak9, 3)),
    labelled('accepted:', valueAt(ak9, 4)),
    ...faults(groupFaults, ak9, 5),
  ],
  TA1: (ta1) => [
    labelled('about interchange', valueAt(ta1, 1)),
    listed({ A: setVerdicts.A, E: setVerdicts.E, R: setVerdicts.R }, valueAt(ta1, 4)),
    listed(interchangeNotes, valueAt(ta1, 5)),
  ],
};
