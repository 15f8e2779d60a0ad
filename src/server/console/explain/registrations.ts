import { valueAt, valuesFrom } from '../../../edi/elements.js';
import { lookUp } from '../../../market/purposes.js';
import { nameWords } from '../words.js';
import { coded, dateAt, labelled, listed, type Meaning } from './meaning.js';

/** The segments of a registration's 814, where they differ from those of other sets. */
export const registrationMeanings: Record<string, Meaning> = {
  BGN: (bgn, { market: { layout }, message, type }) => [
    labelled('reference', valueAt(bgn, 2)),
    dateAt(bgn, 3, true),
    labelled('about order', valueAt(bgn, layout.registrationCitesElement)),
    type === '814_28' &&
      coded(
        valueAt(bgn, layout.registrationOutcomeElement),
        message?.type === type && message.answer && nameWords(message.answer).toLowerCase(),
      ),
  ],
  ASI: (asi, { market: { layout } }) => [
    listed(
      { 7: 'request', [layout.registrationAccepted]: 'accept', [layout.registrationRejected]: 'reject' },
      valueAt(asi, 1),
    ),
  ],
  REF: (ref, { market: { layout, reasons } }) =>
    valueAt(ref, 1) === layout.registrationStatus
      ? [labelled('reason', listed(reasons, valueAt(ref, 2))), valueAt(ref, 3)]
      : [valueAt(ref, 1) === layout.iterationCounter && labelled('counter', valuesFrom(ref, 2).join(' '))],
  DTM(dtm, { market: { layout } }) {
    const labels = {
      [layout.moveInDate]: 'move-in requested for',
      [layout.moveOutDate]: 'move-out requested for',
      [layout.selfSelectedDate]: 'switch requested for',
      [layout.scheduledStart]: 'scheduled to start',
      [layout.scheduledEnd]: 'scheduled to end',
      [layout.iterationCounter]: 'change made',
    };
    const label = lookUp(labels, valueAt(dtm, 1) ?? '');
    return [label && labelled(label, dateAt(dtm, 2, true))];
  },
};

/** The same for an 867_04. */
export const initialReadMeanings: Record<string, Meaning> = {
  BPT: (bpt) => [labelled('initial read', valueAt(bpt, 2)), dateAt(bpt, 3)],
  PTD: (ptd) => [labelled('meter', valueAt(ptd, 5))],
  DTM: (dtm, { market: { layout } }) => [
    valueAt(dtm, 1) === layout.initialReadDate && labelled('meter read', dateAt(dtm, 2)),
  ],
};
