/** Histories in the layouts of data vendors, with invented names and numbers. */
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import AdmZip from 'adm-zip';
import { describe, expect, test } from 'vitest';
import { attempt, attemptFiles, call, warningCodes } from '../support/call.ts';
import { readJson } from '../support/contract.ts';
import { fileOf, text } from '../support/files.ts';
import { seeded, times } from '../support/markets.ts';

const download = (name) => readFileSync(`test/fixtures/downloads/${name}`);
const read = async (lines, query) => (await call('/import', fileOf(lines), query)).market;

test.each(Object.entries(readJson('test/fixtures/downloads/expected.json')))('%s', async (name, expected) => {
  const files = Object.fromEntries(name.split('+').map((each) => [each, download(each)]));
  const answer = await (name.includes('+')
    ? attemptFiles('/import', files)
    : attempt('/import', files[name]));
  if (!expected.refused) return expect(answer, answer.detail).toMatchObject(expected);
  for (const word of expected.refused) expect(answer.detail).toContain(word);
});

test.each(['PRC', 'prccd'])('%s is read with a warning that splits count as losses', async (field) => {
  const lines = `date,tic,ajexdi,${field} / 2024-03-13,MILL,2,80 / 2024-03-14,MILL,1,41`;
  const answer = await call('/import', fileOf(lines));
  expect(answer.market.assetsPrices).toEqual([[80, 41]]);
  expect(warningCodes(answer)).toContain('prices-unadjusted');
});

const dates = ['2024-03-13', '2024-03-14', '2024-03-15'];
const closes = [41.5, 42.05, 41.15];
const PER_TICKER = {
  Yahoo:
    'Date,Open,High,Low,Close,Adj Close,Volume / 2024-03-13,44,45,43,44,41.5,900 / 2024-03-14,44,45,43,44,42.05,800 / 2024-03-15,44,45,43,44,41.15,700',
  "Yahoo's page":
    'Date\tOpen\tHigh\tLow\tClose*\tAdj Close**\tVolume / Mar 15, 2024\t44\t45\t43\t44\t41.15\t1,700 / Mar 14, 2024\t0.24 Dividend / Mar 14, 2024\t44\t45\t43\t44\t42.05\t1,800 / Mar 13, 2024\t44\t45\t43\t44\t41.50\t1,900',
  "Yahoo's page, with its tooltips":
    'Date\tOpen\tHigh\tLow\tClose Close price adjusted for splits.\tAdj Close Adjusted close price adjusted for splits and dividends.\tVolume / Mar 15, 2024\t44\t45\t43\t44\t41.15\t1,700 / Mar 14, 2024\t0.24 Dividend / Mar 14, 2024\t44\t45\t43\t44\t42.05\t1,800 / Mar 13, 2024\t44\t45\t43\t44\t41.50\t1,900',
  'numbered fields':
    'date,1. open,4. close,5. adjusted close,7. dividend amount / 2024-03-13,44,44,41.5,0 / 2024-03-14,44,44,42.05,0 / 2024-03-15,44,44,41.15,0',
  "a coin's price and size":
    'snapped_at,price,market_cap,total_volume / 2024-03-13,41.5,4150,90 / 2024-03-14,42.05,4205,80 / 2024-03-15,41.15,4115,70',
  "an index's value and change":
    'Trade Date,Index Value,Net Change / 3/13/2024,41.5,-0.2 / 3/14/2024,42.05,0.55 / 3/15/2024,41.15,-0.9',
  "yfinance's history":
    'Date,Open,High,Low,Close,Volume,Dividends,Stock Splits / 2024-03-13 00:00:00-04:00,41,43,40,41.5,900,0.0,0.0 / 2024-03-14 00:00:00-04:00,41,43,40,42.05,800,0.0,0.0 / 2024-03-15 00:00:00-04:00,41,43,40,41.15,700,0.0,0.0',
  "yfinance's download":
    'Price,Close,High,Low,Open,Volume / Ticker,MILL,MILL,MILL,MILL,MILL / Date,,,,, / 2024-03-13,41.5,43,40,41,900 / 2024-03-14,42.05,43,40,41,800 / 2024-03-15,41.15,43,40,41,700',
  'Investing.com':
    '"Date","Price","Open","High","Low","Vol.","Change %" / "03/15/2024","41.15","41.00","43.00","40.00","1.20M","-2.14%" / "03/14/2024","42.05","41.00","43.00","40.00","980.5K","1.33%" / "03/13/2024","41.50","41.00","43.00","40.00","","0.10%"',
  'Investing.com in German':
    '"Datum","Zuletzt","Eröffn.","Hoch","Tief","Vol.","+/- %" / "15.03.2024","41,15","41,00","43,00","40,00","1,20M","-2,14%" / "14.03.2024","42,05","41,00","43,00","40,00","1,1M","1,33%" / "13.03.2024","41,50","41,00","43,00","40,00","2M","0,10%"',
  Nasdaq:
    'Date,Close/Last,Volume,Open,High,Low / 03/15/2024,$41.15,700,$41,$43,$40 / 03/14/2024,$42.05,800,$41,$43,$40 / 03/13/2024,$41.50,900,$41,$43,$40',
  'a row of units':
    'Date,Open,High,Close / ,USD,USD,USD / 2024-03-13,41,43,41.5 / 2024-03-14,41,43,42.05 / 2024-03-15,41,43,41.15',
  'a title over the fields':
    ',Values,, / Date,Open,High,Close / 2024-03-13,41,43,41.5 / 2024-03-14,41,43,42.05 / 2024-03-15,41,43,41.15',
  FRED: 'observation_date,MILL / 2024-03-13,41.5 / 2024-03-14,42.05 / 2024-03-15,41.15',
  'FRED of old': 'DATE,VALUE / 2024-03-13,41.5 / 2024-03-14,42.05 / 2024-03-15,41.15',
  MetaStock:
    '<TICKER>,<DTYYYYMMDD>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<VOL> / MILL,20240313,41,43,40,41.5,900 / MILL,20240314,41,43,40,42.05,800 / MILL,20240315,41,43,40,41.15,700',
  "Bloomberg's terminal":
    'Security,MILL / Start Date,3/13/2024 / End Date,3/15/2024 / Period,D / Currency,USD /  / Date,PX_LAST,Change,% Change,PX_OPEN,Change / 3/15/2024,41.15,-0.9,-2.1,41,0 / 3/14/2024,42.05,0.55,1.3,41,0 / 3/13/2024,41.5,,,41,',
  'year, month and day': 'Year,Month,Day,Close / 2024,3,13,41.5 / 2024,3,14,42.05 / 2024,3,15,41.15',
  'dates with their parts beside them':
    'Year,Month,Date,Close / 2024,3,2024-03-13,41.5 / 2024,3,2024-03-14,42.05 / 2024,3,2024-03-15,41.15',
  "CRSP's prices":
    'PERMNO,date,TICKER,PRC,VOL / 10001,20240313,MILL,41.5,9 / 10001,20240314,MILL,-42.05,0 / 10001,20240315,MILL,41.15,7',
};

describe('one download for each ticker', () => {
  const ship = fileOf('Date,Close / 2024-03-12,18.2 / 2024-03-13,18.5 / 2024-03-15,18.4');

  test.each(Object.entries(PER_TICKER))('%s', async (_, lines) => {
    const answer = await attemptFiles('/import', {
      'MILL.csv': fileOf(lines),
      'SHIP.csv.gz': gzipSync(ship),
    });
    expect(answer.market, answer.detail).toEqual({
      assetsNames: ['MILL', 'SHIP'],
      dates: ['2024-03-12', ...dates],
      assetsPrices: [
        [null, ...closes],
        [18.2, 18.5, null, 18.4],
      ],
    });
  });

  test('alone and without a name, a quote stays unnamed', async () => {
    expect(await read(PER_TICKER['Investing.com'])).toEqual({ dates, assetsPrices: [closes] });
  });

  test('what is said of many files is said once', async () => {
    const files = Object.fromEntries(times(100, (at) => [`T${at}.csv`, fileOf(PER_TICKER.Yahoo)]));
    const { market, warnings } = await attemptFiles('/import', files);
    expect(market.assetsNames).toHaveLength(100);
    expect(warnings).toMatchObject([
      { code: 'price-field', message: expect.stringMatching(/^T0.csv, .* 97 more: /) },
    ]);
  });

  test.each([
    [
      'of one name are one series',
      { a: 'Date,X / 2023-12-28,50 / 2023-12-29,51', b: 'Date,X / 2024-01-02,52 / 2024-01-03,53' },
      { assetsPrices: [[50, 51, 52, 53]] },
      'kind-assumed',
    ],
    [
      'with a heading that we do not know take the names of the files',
      { a: 'Date,Hinta / 2024-01-02,50 / 2024-01-03,51', b: 'Date,Hinta / 2024-01-02,20 / 2024-01-03,21' },
      { assetsNames: ['a', 'b'] },
      'names-from-files',
    ],
    [
      'of different zones are joined by day',
      {
        a: 'Date,A / 2024-01-02 16:00:00-05:00,50 / 2024-01-03 16:00:00-05:00,51',
        b: 'Date,B / 2024-01-02 00:00:00+09:00,20 / 2024-01-03 00:00:00+09:00,21',
      },
      { dates: ['2024-01-02', '2024-01-03'] },
      'joined-by-day',
    ],
    [
      'of different zones in one file are too',
      {
        a: 'Date,A,B / 2024-01-02 00:00:00+09:00,,20 / 2024-01-02 00:00:00-05:00,50, / 2024-01-03 00:00:00+09:00,,21 / 2024-01-03 00:00:00-05:00,51,',
      },
      {
        assetsPrices: [
          [50, 51],
          [20, 21],
        ],
      },
      'joined-by-day',
    ],
    [
      'within the day keep their times',
      {
        a: '<DATE>,<TIME>,<CLOSE> / 20240102,93000,50 / 20240102,100000,51',
        b: 'Date,B / 2024-01-02 09:30,20 / 2024-01-02 10:00,21',
      },
      { dates: ['2024-01-02T09:30:00', '2024-01-02T10:00:00'] },
      'kind-assumed',
    ],
    [
      'within the day, of different zones, are put in UTC',
      {
        a: 'Date,A / 2024-01-02 09:30-05:00,50 / 2024-01-02 10:00-05:00,51',
        b: 'Date,B / 2024-01-02 15:30+01:00,20 / 2024-01-02 16:00+01:00,21',
      },
      { dates: ['2024-01-02T14:30:00', '2024-01-02T15:00:00'] },
      'times-in-utc',
    ],
    [
      'of first and last days are joined by month',
      { a: 'Date,A / 2024-01-01,50 / 2024-02-01,51', b: 'Date,B / 2024-01-31,20 / 2024-02-29,21' },
      { dates: ['2024-01', '2024-02'] },
      'joined-by-month',
    ],
    [
      'in percent and in fractions get one unit',
      { a: ',A / 202401,1.5 / 202402,-2.5', b: 'Date,B / 2024-01-31,0.01 / 2024-02-29,-0.02' },
      {
        assetsReturns: [
          [0.015, -0.025],
          [0.01, -0.02],
        ],
      },
      'percent-assumed',
    ],
  ])('series %s', async (_, files, market, code) => {
    const answer = await attemptFiles(
      '/import',
      Object.fromEntries(Object.entries(files).map(([name, lines]) => [name, fileOf(lines)])),
    );
    expect(answer.market, answer.detail).toMatchObject(market);
    expect(warningCodes(answer)).toContain(code);
  });

  test.each([
    ['Date,B / 2024-01-02,0.01 / 2024-01-03,-0.02', /"b".*holds returns, and "a" holds prices/],
    ['Date,A,B / 2024-01-02,50,20 / 2024-01-03,59,21', /"A" is 59 on 2024-01-03 in "b", and 51/],
    ['Month,B / 2024-01,20 / 2024-02,21', /not of one frequency/],
    ['B,C / 20,30 / 21,31 / 22,30', /"b".*no dates/],
  ])('what cannot be joined is refused: %s', async (lines, cause) => {
    const files = { a: fileOf('Date,A / 2024-01-02,50 / 2024-01-03,51'), b: fileOf(lines) };
    expect((await attemptFiles('/import', files)).detail).toMatch(cause);
  });

  test('the files of one request share the limit on what they unpack to', async () => {
    const file = gzipSync(Buffer.concat([ship, Buffer.alloc(2 ** 25, `${' '.repeat(9999)}\n`)]));
    expect((await attemptFiles('/import', { a: file, b: file })).detail).toMatch(/^b: .*unpacks/);
  });
});

describe('open, high, low and close under headings that we do not know', () => {
  const random = seeded(7);
  const cents = (value) => Math.round(100 * value) / 100;
  let last = 40;
  const bars = times(25, (t) => {
    const open = cents(last + 0.2 * (random.uniform() - 0.5));
    const close = (last = cents(open + 2 * (random.uniform() - 0.5)));
    const [high, low] = [
      Math.max(open, close) + random.uniform(),
      Math.min(open, close) - random.uniform(),
    ].map(cents);
    return {
      date: `2024-01-${String(t + 1).padStart(2, '0')}`,
      open,
      high,
      low,
      close,
      adjusted: cents(0.9 * close),
      volume: random.integer(1000, 9000),
    };
  });

  test.each([
    ['open high low close volume', 'close'],
    ['close open high low volume', 'close'],
    ['volume open close low high', 'close'],
    ['open high low close adjusted volume', 'adjusted'],
  ])('%s', async (order, wanted) => {
    const fields = ['date', ...order.split(' ')];
    const rows = bars.map((bar) => fields.map((field) => bar[field]).join());
    const header = ['Päivä', 'Eka', 'Toka', 'Kolmas', 'Neljäs', 'Viides', 'Kuudes']
      .slice(0, fields.length)
      .join();
    for (const lines of [[header, ...rows], [header, ...rows.toReversed()], rows])
      expect((await call('/import', text(...lines))).market.assetsPrices).toEqual([
        bars.map((bar) => bar[wanted]),
      ]);
  });

  test('are seen in three days that each open at the last close', async () => {
    const lines =
      'Pvm,Eka,Toka,Kolmas,Neljäs / 2024-03-04,10,10.6,9.9,10.5 / 2024-03-05,10.5,11.1,10.4,11 / 2024-03-06,11,11.6,10.9,11.5';
    expect((await read(lines)).assetsPrices).toEqual([[10.5, 11, 11.5]]);
  });

  test('are not seen in four assets of which one is always the dearest', async () => {
    const rows = bars.map(({ date, open, close }) =>
      [date, close, 2 * open, open / 2, cents(open + 3)].join(),
    );
    expect((await call('/import', text('Date,A,B,C,D', ...rows))).market.assetsNames).toHaveLength(4);
  });
});

test.each([
  'A US Equity,,,B LN Equity, / Date,PX_LAST,,Date,PX_LAST / 13/03/2024,50,,12/03/2024,20 / 14/03/2024,51,,13/03/2024,21 / ,,,14/03/2024,22',
  ',A US Equity,,B LN Equity / 2024-03-13,50,2024-03-12,20 / 2024-03-14,51,2024-03-13,21 / ,,2024-03-14,22',
  'A US Equity,,B LN Equity, / 2024-03-13,50,2024-03-12,20 / 2024-03-14,51,2024-03-13,21 / #N/A N/A,#N/A N/A,2024-03-14,22',
  'Date,A US Equity,Date.1,B LN Equity / 45364,50,45363,20 / 45365,51,45364,21 / ,,45365,22',
  'A US Equity,,,,B LN Equity,, / Date,PX_LAST,PX_VOLUME,,Date,PX_LAST,PX_VOLUME / 2024-03-13,50,7,,2024-03-12,20,7 / 2024-03-14,51,7,,2024-03-13,21,7 / ,,,,2024-03-14,22,7',
  'Security,A US Equity,,Security,B LN Equity / Period,D,,Period,D / Date,PX_LAST,,Date,PX_LAST / 2024-03-13,50,,2024-03-12,20 / 2024-03-14,51,,2024-03-13,21 / ,,,2024-03-14,22',
])('a column of dates for each asset: %s', async (lines) => {
  expect(await read(lines)).toEqual({
    assetsNames: ['A US Equity', 'B LN Equity'],
    dates: ['2024-03-12', '2024-03-13', '2024-03-14'],
    assetsPrices: [
      [null, 50, 51],
      [20, 21, 22],
    ],
  });
});

test('values before their own dates are refused, not put against the wrong ones', async () => {
  const file = fileOf('A,Date,B,Date / 50,2024-03-13,20,2024-03-12 / 51,2024-03-14,21,2024-03-13');
  expect((await attempt('/import', file)).detail).toMatch(/column D.*dates before its values/);
});

describe('monthly returns', () => {
  const market = { assetsNames: ['A', 'B'], dates: ['2023-11', '2023-12', '2024-01'] };

  test.each([
    'Year,Month,A,B / 2023,11,0.06,0.01 / 2023,12,-0.02, / 2024,1,0.01,-0.03',
    'Month,Year,A,B / Nov,2023,0.06,0.01 / Dec,2023,-0.02, / Jan,2024,0.01,-0.03',
    'Jahr;Monat;A;B / 2023;November;0,06;0,01 / ;Dezember;-0,02; / 2024;Januar;0,01;-0,03',
    'date,A,B / 2023-11,0.06,0.01 / 2023-12,-0.02,C / 2024-01,0.01,-0.03',
    'PERMNO,date,TICKER,PRC,RET,RETX / 10001,202311,OLD,5,0.06,0.05 / 10001,202312,A,-5,-0.02,0 / 10001,202401,A,5,0.01,0 / 10002,202311,B,9,0.01,0 / 10002,202312,,,B,B / 10002,202401,,9,-0.03,0',
    'permno,date,ticker,ret / 10001,2023-11,A,0.06 / 10001,2023-12,A,-0.02 / 10001,2024-01,A,0.01 / 10002,2023-11,B,0.01 / 10002,2023-12,B,-66.0 / 10002,2024-01,B,-0.03',
    'Date,A,B / 2023-11,0.06,0.01 / 2023-12,-0.02, / 2024-01,0.01,-0.03 / 2022,0.2,0.1 / 2023,0.3,-0.1',
    'Date,A,B / 2023-11,0.06,0.01 / 2023-12,-0.02, / 2024-01,0.01,-0.03 /  / Date,A,B / 2021-12,0.2,0.1 / 2022-12,0.3,-0.1',
    'Date,A,B / 2023-11,0.06,0.01 / 2023-12,-0.02, / 2024-01,0.01,-0.03 /  / Yearly / 2021-12,0.2,0.1 / 2022-12,0.3,-0.1',
    'Date,A,B / 2023-11,0.06,0.01 / 2023-12,-0.02, /  / Page 2 / Date,A,B / 2024-01,0.01,-0.03',
  ])('%s', async (lines) => {
    const assetsReturns = [
      [0.06, -0.02, 0.01],
      [0.01, null, -0.03],
    ];
    expect(await read(lines)).toEqual({ ...market, assetsReturns });
  });

  const library = [
    'This file was created from an invented database, with returns in percent.',
    'Missing data are indicated by -99.99 or -999.',
    '',
    '  Average Value Weighted Returns -- Monthly',
    ',A   ,B',
    '202311,    6.00,    1.00',
    '202312,   -2.00,  -99.99',
    '202401,    1.00,   -3.00',
    '',
    ' Annual Factors: January-December ',
    ',A   ,B',
    '  2022,  -20.00,   10.00',
    '  2023,   30.00,  -10.00',
    '',
    '  Number of Firms in Portfolios',
    ',A   ,B',
    '202311,     40,     12',
    '202312,     41,     12',
    '',
    'Copyright 2024 the library',
  ];
  const zipped = (bytes) => {
    const zip = new AdmZip();
    zip.addFile('Factors.CSV', bytes);
    return zip.toBuffer();
  };

  test.each(
    Object.entries({
      'as CSV': text(...library),
      zipped: zipped(text(...library)),
      'as text': text(
        ...library.map((line) => line.replace(',A   ,B', '             A       B').replace(/(?<=\d),/g, '')),
      ),
    }),
  )('of a data library, %s', async (_, file) => {
    const answer = await call('/import', file);
    const assetsReturns = [
      [6, -2, 1],
      [1, null, -3],
    ];
    expect(answer.market).toEqual({ ...market, assetsReturns, returnsInPercent: true });
    expect(answer.warnings.find(({ code }) => code === 'table-chosen').message).toMatch(
      /table 2, " ?Annual Factors.*table 3, "Number/,
    );
    expect((await call('/import', file, { table: '2' })).market.dates).toEqual(['2022-12', '2023-12']);
    expect((await attempt('/import', file, { table: '4' })).detail).toMatch(/no table 4/);
  });

  test('of bonds that are named by their terms are no yields', async () => {
    const lines =
      'Month,1 Mo,2 Yr,10 Yr / 2023-11,0.004,0.01,0.04 / 2023-12,0.004,-0.002,-0.02 / 2024-01,0.004,0.003,0.01';
    expect((await call('/import', fileOf(lines))).kind).toBe('returns');
  });

  test('in a row for each year', async () => {
    const header = 'Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,YTD';
    expect(await read(`${header} / 2024,1%,,,,,,,,,,,,1% / 2023,,,,,,,,,,,6%,-2%,3.9%`)).toEqual({
      dates: market.dates,
      assetsReturns: [[0.06, -0.02, 0.01]],
    });
  });

  test('in percent give the risk of the same returns as fractions, unless the request says otherwise', async () => {
    const volatility = async (lines, fields) =>
      (await attemptFiles('/correlation/matrix', { a: fileOf(lines) }, { periodsPerYear: 12, ...fields }))
        .assetsVolatilities[0];
    const inPercent = ',A,B / 202311,3,1 / 202312,-1,2 / 202401,1,-3';
    expect(await volatility(inPercent)).toBeCloseTo(0.02 * Math.sqrt(12), 12);
    expect(await volatility(inPercent, { returnsInPercent: false })).toBeCloseTo(2 * Math.sqrt(12), 12);
  });
});

describe('levels', () => {
  const series = (heading, ...values) =>
    [`Date,${heading}`, ...values.map((value, t) => `2024-01-${10 + t},${value}`)].join(' / ');

  test.each([
    series('DGS10', 4.02, '.', 3.98, 4.05),
    series('T10Y2Y', -0.31, -0.29, -0.33),
    series('2Y,10Y', '4.31%,4.02%', '4.35%,4.05%', '4.29%,3.99%'),
    series('Bund,OAT', '-0.52,-0.21', '-0.55,-0.24', '-0.51,-0.2', '-0.49,-0.19', '-0.5,-0.22'),
    series('Crude', 19.9, 18.3, -37.6, 10, 13.8, 16.5),
    series('1 Mo', 0.02, '0.00', '0.00', 0.01, 0.01),
    `Government bond yields / ${series('Spain,Italy', '3.1,3.8', '3.15,3.85', '3.12,3.79')}`,
  ])('%s has absolute changes, with a warning', async (lines) => {
    const answer = await call('/import', fileOf(lines));
    expect([answer.kind, answer.market.changes]).toEqual(['prices', 'absolute']);
    expect(warningCodes(answer)).toContain('changes-assumed');
  });

  test('among prices, only a series that is named as a yield takes differences', async () => {
    expect((await read(series('3M,High yield', '95,7.5', '96,7.6', '94,7.5'))).changes).toBeUndefined();
    expect((await read(series('Mills,DGS10', '95,4.1', '96,4.2', '94,4.1'))).changes).toEqual({
      DGS10: 'absolute',
    });
  });

  test('zeros among prices far from zero are asked about, unless the request takes absolute changes', async () => {
    const files = { a: fileOf(series('A,B', '50,20', '0,21', '0,20', '52,22')) };
    expect((await attemptFiles('/correlation/matrix', files)).detail).toMatch(/row 3, column B.*price of 0/);
    expect(
      (await attemptFiles('/correlation/matrix', files, { changes: 'absolute' })).detail,
    ).toBeUndefined();
  });

  test("the request's own changes win", async () => {
    const files = { a: fileOf(series('2Y,10Y', '4,2', '5,2.2', '4,2.1')) };
    const volatility = async (fields) =>
      (await attemptFiles('/correlation/matrix', files, { periodsPerYear: 1, ...fields }))
        .assetsVolatilities[0];
    expect(await volatility({})).toBeCloseTo(Math.SQRT2, 12);
    expect(await volatility({ changes: 'simple' })).toBeCloseTo(0.45 / Math.SQRT2, 12);
  });
});

test('the option columns picks assets or a field, and names what there is if it finds nothing', async () => {
  const wide = 'Date,A,"B, Inc",C / 2024-01-02,50,20,0.01 / 2024-01-03,51,21,-0.02';
  expect((await read(wide, { columns: 'a, B, Inc' })).assetsNames).toEqual(['A', 'B, Inc']);
  expect((await read(PER_TICKER.Yahoo, { columns: 'Close' })).assetsPrices).toEqual([[44, 44, 44]]);
  expect((await attempt('/import', fileOf(wide), { columns: 'A,D' })).detail).toMatch(
    /No column "D".*"A", "B, Inc" and "C"/,
  );
});
