/** One of the weather service's alerts, with only the fields that matter. It is a heat advisory for Dallas on 3 March. */
export const alert = ({ same = ['048113'], action = 'NEW', ...fields } = {}) => ({
  properties: {
    event: 'Heat Advisory',
    status: 'Actual',
    messageType: 'Alert',
    geocode: { SAME: same },
    effective: '2026-03-02T14:00:00-06:00',
    onset: '2026-03-03T12:00:00-06:00',
    expires: '2026-03-02T23:00:00-06:00',
    ends: '2026-03-03T20:00:00-06:00',
    parameters: { VTEC: [action].flat().map((one) => `/O.${one}.KFWD.HT.Y.0001.260303T1800Z-260304T0200Z/`) },
    ...fields,
  },
});

export const alerts = (features, next) =>
  JSON.stringify({ type: 'FeatureCollection', features, pagination: next && { next } });

export const headings = [
  'County',
  'Effective Date of DNP Moratorium',
  'Last Date of DNP Moratorium',
  'Date DNP Orders Resume',
];

/** A TDSP's notice, with its table's cells and rows joined in some way. */
export const notice = (rows, { cell = '\t', row = '\n', more = [] } = {}) =>
  [
    'This replaces our notice of 3/1/2026.',
    ...[[...headings, ...more], ...rows].map((cells) => cells.join(cell)),
    'Call us by 3/9/2026.',
  ].join(row);
