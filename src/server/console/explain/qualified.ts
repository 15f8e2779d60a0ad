import { readYesNo, valueAt } from '../../../edi/elements.js';
import { disconnectLocations } from '../../../market/codes.js';
import { lookUp, purposes } from '../../../market/purposes.js';
import { coded, dateAt, labelled, listed, type Meaning, type Part } from './meaning.js';

const yesOrNo = (value: string | null): string => {
  const answer = readYesNo(value);
  return answer === null ? 'not answered' : answer ? 'yes' : 'no';
};

const reference: Meaning = (ref, { market: { layout, reasons } }) => {
  const [value, text] = [valueAt(ref, 2), valueAt(ref, 3)];
  const hold = layout.held.includes(value ?? '') ? 'on' : layout.notHeld.includes(value ?? '') && 'off';
  const meanings: Record<string, Part[]> = {
    '8X': [labelled('purpose', listed(purposes, value))],
    Q5: [labelled('ESI ID', text ?? value)],
    PH: [labelled("the TDSP's priority code", value)],
    SU: [`special needs: ${yesOrNo(value)}`],
    MG: [labelled('meter', value)],
    ADE: [labelled('unmetered device', value)],
    '7G': [labelled('reject reason', listed(reasons, value)), text],
    '5H': [labelled('reason for the notice:', value)],
    TD: [value === `REF${layout.switchHold}` && 'what changed is the switch hold'],
    PRT: [labelled('type of device', value)],
    [layout.unexecutableReason]: [labelled('unexecutable reason', listed(reasons, value)), text],
    [layout.serviceOrderNumber]: [labelled("the TDSP's service order number", value ?? text)],
    [layout.switchHold]: [labelled('switch hold', coded(value, hold))],
    [layout.originalInvoice]: [labelled('cites invoice', value)],
    [layout.readOrder]: [labelled('completes order', value)],
  };
  return lookUp(meanings, valueAt(ref, 1) ?? '') ?? [];
};

const date: Meaning = (dtm, { market: { layout } }) => {
  const labels: Record<string, string> = {
    '211': 'requested for',
    '150': 'period from',
    '151': 'period to',
    '944': 'prorated for',
    [layout.completion]: 'work completed',
    [layout.notBefore]: 'not before',
    [layout.meterRead]: 'meter read',
    [layout.invoicedWork]: 'work done',
  };
  const label = lookUp(labels, valueAt(dtm, 1) ?? '');
  return [label && labelled(label, dateAt(dtm, 2, true) ?? valueAt(dtm, 6))];
};

const question: Meaning = (ynq, { market: { layout } }) => {
  const code = valueAt(ynq, 9) ?? '';
  const topic =
    lookUp({ DCF: 'Friday work authorized', [layout.callAhead]: 'call ahead' }, code) ??
    labelled('disconnect', lookUp(disconnectLocations, code));
  return [topic && `${topic}: ${yesOrNo(valueAt(ynq, 2))}`];
};

const party: Meaning = (n1) => {
  const role = lookUp(
    { '8R': 'customer', '8S': 'TDSP', SJ: 'retailer', AY: 'market operator' },
    valueAt(n1, 1) ?? '',
  );
  const direction = lookUp({ '41': 'the sender', '40': 'the receiver' }, valueAt(n1, 6) ?? '');
  return role ? [`${role} ${valueAt(n1, 2) ?? ''}`.trim(), labelled('DUNS', valueAt(n1, 4)), direction] : [];
};

/** The segments whose meaning is set by a qualifier. */
export const qualifiedMeanings: Record<string, Meaning> = {
  REF: reference,
  DTM: date,
  YNQ: question,
  N1: party,
};
