import { describe, expect, it } from 'vitest';
import { keepingOf } from '../../src/book/keeping.js';
import { complete, dnp, toEdi } from '../../src/testing/builders.js';
import { customer, esiId, sentBy, testBook } from '../support/book.js';
import { alert, alerts, notice } from '../support/weather.js';

/** What a text records, and the codes of its problems. */
async function readFrom(text) {
  const book = testBook();
  const { problems } = await book.recordWeather(text);
  const listed = (await book.moratoriums()).map(
    ({ county, from, to }) => `${county} ${from.slice(5)} ${to.slice(5)}`,
  );
  return [...listed, ...problems.map(({ code }) => code)].join('; ');
}

describe('an alert', () => {
  const dallas = 'Dallas 03-03 03-05';
  it.each([
    ['bars its day, from its onset, and the two after it', [{}], dallas],
    [
      'counts as a warning too, by either name',
      [{ event: 'Extreme Heat Warning' }, { event: 'Excessive Heat Warning', same: ['048201'] }],
      `${dallas}; Harris 03-03 03-05`,
    ],
    [
      'does not count as a watch, other weather or a test',
      [{ event: 'Extreme Heat Watch' }, { event: 'Flood Warning' }, { status: 'Test' }],
      '',
    ],
    ["leaves out another state's counties", [{ same: ['040013', '048113'] }, { same: ['022017'] }], dallas],
    [
      'goes by the list of FIPS codes, and not by the alphabet',
      [{ same: ['048307', '048313'] }],
      'Madison 03-03 03-05; McCulloch 03-03 03-05',
    ],
    [
      'reports a county that Texas lacks, and keeps the others',
      [{ same: ['048999', '048113'] }],
      `${dallas}; unknownCounty`,
    ],
    ['falls back on when its message began and lapses', [{ onset: null, ends: null }], 'Dallas 03-02 03-04'],
    ['ends on its Central date, though that is the next in UTC', [{ ends: '2026-03-04T03:00:00Z' }], dallas],
    [
      'that ends at midnight is not in effect on the next day',
      [{ ends: '2026-03-04T00:00:00-06:00' }],
      dallas,
    ],
    ['that is cancelled starts nothing', [{ action: 'CAN' }], ''],
    ['that is cancelled leaves what it cancels', [{ action: 'CAN' }, {}], dallas],
    ['that is upgraded counts', [{ action: ['CAN', 'NEW'], event: 'Extreme Heat Warning' }], dallas],
    [
      'adds nothing as an update that adds no day',
      [
        { onset: '2026-03-04T02:00:00-06:00', ends: '2026-03-04T20:00:00-06:00' },
        { ends: '2026-03-04T20:00:00-06:00' },
      ],
      'Dallas 03-03 03-06',
    ],
    ['with no time that can be read is reported', [{ onset: 'soon' }], 'unreadableWeather'],
    ['with no county is reported', [{ geocode: {} }], 'unknownCounty'],
  ])('%s', async (_, each, expected) => expect(await readFrom(alerts(each.map(alert)))).toBe(expected));

  it.each([
    ['cut short', alerts([alert()]).slice(0, -20)],
    ["the service's error", '{"type":"about:blank","status":503}'],
    ['empty', ''],
    ['a notice with no table', 'The table is attached.'],
  ])('is refused if the text is %s', async (_, text) =>
    expect(await readFrom(text)).toBe('unreadableWeather'),
  );
});

describe('a notice', () => {
  const rows = [
    ['DE WITT', '3/03/2026', '3/5/2026', '3/6/2026'],
    ['Palo Pinto', '3/2/26', '3/4/26', '3/5/26'],
  ];
  const both = 'DeWitt 03-03 03-05; Palo Pinto 03-02 03-04';
  const withDistricts = rows.map((row) => [...row, 'HOUSTON']);

  it.each([
    ['pasted with tabs', notice(rows)],
    ['in one line', notice(rows, { cell: ' ', row: ' ' })],
    [
      'a cell to a line, with districts',
      notice(withDistricts, { cell: '\r\n\r\n', row: '\r\n\r\n', more: ['Districts'] }),
    ],
    ['in one line, with districts', notice(withDistricts, { cell: ' ', row: ' ', more: ['Districts'] })],
    ['saved from a spreadsheet', `\uFEFF${notice(rows, { cell: '","', row: '"\r\n"' })}`],
    ['quoted in a reply', notice(rows, { cell: '\u00a0 ', row: '\n> ' })],
  ])('has its own last day, with no two more, when %s', async (_, text) =>
    expect(await readFrom(text)).toBe(both),
  );

  it.each([
    ['a misspelt county', ['Haris', '3/3/2026', '3/5/2026', '3/6/2026'], 'unknownCounty'],
    ['no dates', ['Harris', 'TBD', 'TBD', 'TBD'], 'unreadableWeather'],
    ['one date', ['Harris', '3/3/2026', 'until further notice'], 'unreadableWeather'],
    ['a day that does not exist', ['Harris', '2/30/2026', '3/5/2026', '3/6/2026'], 'unreadableWeather'],
    ['a slip in the year', ['Harris', '3/3/2026', '3/5/2062', '3/6/2062'], 'unreadableWeather'],
  ])('reports a row with %s, and stops no other', async (_, row, code) => {
    expect(await readFrom(notice([rows[0], row, rows[1]]))).toBe(`${both}; ${code}`);
  });

  it('counts counties, can be given twice, and can be extended', async () => {
    const book = testBook();
    const counts = async (text, options) =>
      Object.values(await book.recordWeather(text, options)).slice(0, 2);
    expect(await counts(notice(rows), { dryRun: true })).toEqual([2, 0]);
    expect([await counts(notice(rows)), await counts(notice(rows))]).toEqual([
      [2, 0],
      [0, 2],
    ]);
    expect(await counts(notice([rows[0].with(2, '3/8/2026'), rows[1]]))).toEqual([1, 1]);
    expect(await book.moratoriums({ on: '2026-03-08' })).toMatchObject([
      { county: 'DeWitt', source: 'notice' },
    ]);
  });

  it('stays retracted, and says so', async () => {
    const book = testBook();
    await book.recordWeather(notice(rows));
    await book.retract((await book.moratoriums())[0].id);
    expect(await book.recordWeather(notice(rows))).toMatchObject({
      recorded: 0,
      problems: [{ code: 'retracted' }],
    });
    expect(await book.moratoriums({ on: '2026-03-03' })).toMatchObject([{ county: 'Palo Pinto' }]);
  });
});

describe('a ZIP code', () => {
  // 75201 is all in Dallas County, and 75287 in Collin, Dallas and Denton. 75221 is for post-office boxes.
  const heat = alerts([alert()]);
  const ask = (book, fields) =>
    book.disconnect({ ...customer, esiId, requestedDate: '2026-03-03', ...fields });
  const observed = (zip) =>
    dnp('D1', { requestedDate: '2026-03-03', customer: { ...dnp('D1').customer, zip } });
  const automatic = { stopInMoratorium: true };

  it.each([
    ['in the county refuses', { zip: '75201-1234' }, ['moratorium']],
    ['partly in it refuses', { zip: '75287' }, ['moratorium']],
    ['elsewhere needs no county', { zip: '77002' }, []],
    ['that is not known still needs one', { zip: '75221' }, ['countyRequired']],
    ["is outranked by the request's county", { zip: '75287', county: 'Collin' }, []],
    ['stands in for a county that is misspelt', { zip: '75201', county: 'Dalas' }, ['moratorium']],
  ])('%s', async (_, fields, codes) => {
    const book = testBook();
    await book.recordWeather(heat);
    expect((await ask(book, fields)).problems.map(({ code }) => code)).toEqual(codes);
  });

  it('withdraws a disconnect that is still queued', async () => {
    const book = testBook();
    await ask(book, { zip: '75201' });
    await book.recordWeather(heat);
    expect(await book.send()).toMatchObject({ interchanges: [], withdrawn: [{ reference: 'Q1' }] });
  });

  it.each([
    ['75201', ['RC001']],
    ['75287', []],
  ])(
    "%s warns of another system's disconnect, and the book stops it only if it is sure",
    async (zip, sent) => {
      const book = await testBook({ automatic }).take(observed(zip));
      await book.recordWeather(heat);
      expect(await book.kinds()).toEqual(['disconnectBarred']);
      expect((await sentBy(book)).map(({ purpose }) => purpose)).toEqual(sent);
    },
  );

  it.each([
    ['75201', true, 'disconnectBarred', 'critical'],
    ['75287', false, 'protectedWhileOff', 'warning'],
  ])(
    '%s makes power owed after the cut: %s, whichever came first, until it is retracted',
    async (zip, powerOwed, kind, severity) => {
      const edi = toEdi([observed(zip), complete(observed(zip), '2026-03-03T09:00')]);
      for (const texts of [
        [edi, heat],
        [heat, edi],
      ]) {
        const book = testBook({ now: '2026-03-03T12:00' });
        for (const text of texts) await (text === edi ? book.ingest(text) : book.recordWeather(text));
        expect(await book.premise(esiId)).toMatchObject({ powerOwed, exceptions: [{ kind, severity }] });
        await book.retract((await book.moratoriums())[0].id);
        expect(await book.premise(esiId)).toMatchObject({ powerOwed: false, exceptions: [] });
      }
    },
  );

  it("reaches over a year's end", async () => {
    const book = await testBook({ now: '2026-12-31T09:00' }).take(dnp('D1', { date: '2026-12-30' }));
    await book.recordWeather(notice([['Dallas', '1/4/2027', '1/5/2027', '1/6/2027']]));
    expect(await book.kinds()).toEqual(['disconnectBarred']);
  });
});

describe('weather that is being polled', () => {
  const readAt = Date.parse('2026-03-02T09:00-06:00');
  const work = { ...customer, esiId, requestedDate: '2026-03-03' };
  async function polled(polling, now) {
    const book = testBook({ now });
    await keepingOf(book).change('weather', () => polling);
    return book;
  }

  it.each([
    ['has never been read', { readAt: null }, '09:00', true],
    ['was read just under six hours ago', { readAt }, '14:59', false],
    ['was read six hours ago', { readAt }, '15:00', true],
    ['is retired', null, '15:00', false],
  ])('and %s is unknown: case %#', async (_, polling, time, isUnknown) => {
    const book = await polled(polling, `2026-03-02T${time}`);
    const codes = [(await book.status()).problems, (await book.disconnect(work)).problems]
      .flat()
      .map(({ code }) => code);
    expect(codes).toEqual(isUnknown ? ['weatherStale', 'weatherUnknown'] : []);
  });

  it('can be overruled, and withdraws nothing and refuses no reconnect', async () => {
    const book = await polled({ readAt }, '2026-03-02T10:00');
    await book.disconnect(work);
    book.at('2026-03-02T16:00');
    expect(
      await book.disconnect({ ...work, esiId: '10443720000000002', confirmed: ['weatherUnknown'] }),
    ).toMatchObject({ outcome: 'queued' });
    expect(await sentBy(book)).toHaveLength(2);
    expect(await book.reconnect({ esiId })).toMatchObject({ outcome: 'queued' });
  });
});

describe('a row of a notice is never dropped in silence', () => {
  const top =
    'County    Effective Date of DNP Moratorium    Last Date of DNP Moratorium\nDallas    7/14/2026    7/16/2026\n';
  async function given(rest) {
    const book = testBook();
    const { problems } = await book.recordWeather(top + rest);
    const spans = (await book.moratoriums()).map(({ county, from, to }) => `${county} ${from} ${to}`);
    return { others: spans.slice(1), problems: problems.map(({ message }) => message) };
  }

  it.each(['July 14, 2026    July 16, 2026', '14-Jul-26    16-Jul-26', 'Jul. 14 2026,Jul. 16 2026'])(
    'reads %s',
    async (dates) => {
      expect(await given(`Hunt    ${dates}`)).toEqual({
        others: ['Hunt 2026-07-14 2026-07-16'],
        problems: [],
      });
    },
  );

  it.each([
    ['Hunt    14.07.2026    16.07.2026', 'Line 3: Hunt has no dates'],
    ['\n\nHunt July 14 July 16', 'Line 5: Hunt has no dates'],
    ['Hunt    7/14/2026    TBD', 'Line 3: Hunt has no last date'],
  ])('reports %j, with its line', async (row, words) => {
    expect(await given(row)).toEqual({ others: [], problems: [expect.stringContaining(words)] });
  });

  it("takes a signature's city for no county", async () => {
    expect((await given('\nRegards\n1 Example St\nDallas, TX 75202')).problems).toEqual([]);
  });
});
