import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { attempt, call, warningCodes } from '../support/call.ts';
import { readJson } from '../support/contract.ts';
import { fixture, rawWorkbook, text, workbook } from '../support/files.ts';
import { times } from '../support/markets.ts';

const read = async (file, query) => (await call('/import', await file, query)).market;

test.each(Object.entries(readJson('test/fixtures/tables/expected.json')))('%s', async (name, expected) => {
  const answer = await attempt('/import', fixture(name));
  if (!expected.refused)
    return expect({ kind: answer.kind, market: answer.market }, answer.detail).toEqual(expected);
  expect(answer.code).toBe('unreadable-table');
  for (const word of expected.refused) expect(answer.detail).toContain(word);
});

const assetsNames = ['US equity', 'Gilts', 'S&P 500'];
const assetsCorrelationMatrix = [
  [1, -0.25, 0.9],
  [-0.25, 1, -0.1],
  [0.9, -0.1, 1],
];
const labelled = [
  [null, ...assetsNames],
  ...assetsCorrelationMatrix.map((row, i) => [assetsNames[i], ...row]),
];

describe('a matrix', () => {
  test.each(
    Object.entries({
      'printed by R or pandas': text(
        '          US equity Gilts S&P 500',
        'US equity      1.00 -0.25     0.9',
        'Gilts         -0.25  1.00    -0.1',
        'S&P 500        0.90 -0.10     1.0',
      ),
      'printed in two parts': text(
        '           US equity  Gilts  \\',
        'US equity       1.00  -0.25   ',
        'Gilts          -0.25   1.00   ',
        'S&P 500         0.90  -0.10   ',
        '',
        '           S&P 500  ',
        'US equity      0.9  ',
        'Gilts         -0.1  ',
        'S&P 500        1.0  ',
      ),
      'printed by pandas with a named index': text(
        'Ticker     US equity  Gilts  S&P 500',
        'Ticker                              ',
        'US equity       1.00  -0.25      0.9',
        'Gilts          -0.25   1.00     -0.1',
        'S&P 500         0.90  -0.10      1.0',
      ),
      "from R's write.table": text(
        '"US equity" "Gilts" "S&P 500"',
        '"US equity" 1 -0.25 0.9',
        '"Gilts" -0.25 1 -0.1',
        '"S&P 500" 0.9 -0.1 1',
      ),
      'in Markdown': text(
        '|           | US equity | Gilts | S&P 500 |',
        '|:----------|----------:|------:|--------:|',
        '| US equity | 1 | -0.25 | 0.9 |',
        '| Gilts | -0.25 | 1 | -0.1 |',
        '| S&P 500 | 0.9 | -0.1 | 1 |',
      ),
      'with names above only': text('US equity,Gilts,S&P 500', '1,-0.25,0.9', '-0.25,1,-0.1', '0.9,-0.1,1'),
      'with names beside only': text('US equity,1', 'Gilts,-0.25,1', 'S&P 500,0.9,-0.1,1'),
      'as a triangle without its empty row and column': text(
        ',US equity,Gilts',
        'Gilts,-0.25',
        'S&P 500,0.9,-0.1',
      ),
      'as an upper triangle typed from the left': text(
        ',US equity,Gilts,S&P 500',
        'US equity,1,-0.25,0.9',
        'Gilts,1,-0.1',
        'S&P 500,1',
      ),
      'with dashes on the diagonal and zeros above': text(
        ';US equity;Gilts;S&P 500',
        'US equity;-;0;0',
        'Gilts;(0,25);-;0',
        'S&P 500;,9;0,1-;-',
      ),
      'in percent without signs, and with averages': text(
        ',US equity,Gilts,S&P 500,Average',
        'us equity,100,−25,90,55',
        'GILTS,−25,100,−10,22',
        'S&P 500,90,−10,100,60',
        'Average,55,22,60,',
      ),
      'as pairs without a header': text(
        'US equity;Gilts;-0,25',
        'S&P 500;US equity;0,9',
        'Gilts;S&P 500;-0,1',
      ),
      'with its labels on the right': text(...labelled.map(([label, ...row]) => [...row, label].join())),
      'with a column of remarks': text(
        ...labelled.map((row, i) => `${row},${i === 0 ? 'Status' : 'checked'}`),
      ),
      gzipped: gzipSync(text(...labelled.map((row) => row.join(',')))),
      'anywhere on any sheet': workbook({
        Notes: [['Source: our own estimates']],
        Data: [['Correlations', 2024], [], ...labelled.map((row) => [null, null, null, ...row])],
      }),
    }),
  )('%s', async (_, file) => expect(await read(file)).toEqual({ assetsNames, assetsCorrelationMatrix }));

  test.each([
    ['printed by numpy', text('[[ 1.   -0.25  0.9 ]', ' [-0.25  1.   -0.1 ]', ' [ 0.9  -0.1   1.  ]]')],
    [
      'as a numpy array',
      text('array([[ 1.  , -0.25,  0.9 ],', '  [-0.25,  1.  , -0.1 ],', '  [ 0.9 , -0.1 ,  1.  ]])'),
    ],
    [
      'printed by R',
      text(
        '      [,1]  [,2] [,3]',
        '[1,]  1.00 -0.25  0.9',
        '[2,] -0.25  1.00 -0.1',
        '[3,]  0.90 -0.10  1.0',
      ),
    ],
    ["with pandas' numbers", text(',0,1,2', '0,1.0,-0.25,0.9', '1,-0.25,1.0,-0.1', '2,0.9,-0.1,1.0')],
    ['as a triangle', text('1', '-2.5e-01 1', '9.0e-01 -1.0e-01 1')],
  ])('without names, %s', async (_, file) => expect(await read(file)).toEqual({ assetsCorrelationMatrix }));

  test('of covariances is told by its diagonal, with a warning', async () => {
    const answer = await call('/import', text(',A,B', 'A,0.04,0.01', 'B,0.01,0.09'));
    expect([answer.kind, answer.market.assetsCovarianceMatrix.flat()]).toEqual([
      'covariance',
      [0.04, 0.01, 0.01, 0.09],
    ]);
    expect(warningCodes(answer)).toEqual(['kind-assumed']);
  });
});

describe('a history', () => {
  const dates = ['2024-01-30', '2024-01-31', '2024-02-01'];
  const prices = {
    assetsNames: ['A', 'B'],
    dates,
    assetsPrices: [
      [10.5, 10.75, 11],
      [1200, null, 1210.5],
    ],
  };

  test.each(
    Object.entries({
      'with a row for each asset': text(`,${dates}`, 'A,10.5,10.75,11', 'B,1200,,1210.5'),
      'as a list of date, asset and price': text(
        'date,ticker,close,volume',
        ...['01-30,A,10.5', '01-30,B,1200', '01-31,A,10.75', '02-01,A,11', '02-01,B,1210.5'].map(
          (row) => `2024-${row},7`,
        ),
      ),
      'from yfinance, grouped by ticker': text(
        'Ticker,A,A,B,B',
        'Price,Close,Adj Close,Close,Adj Close',
        'Date,,,,',
        '2024-01-30 00:00:00-05:00,9,10.5,9,1200',
        '2024-01-31 00:00:00-05:00,9,10.75,,',
        '2024-02-01 00:00:00-05:00,9,11,9,1210.5',
      ),
      'printed by pandas': text(
        '                A       B',
        'Date                     ',
        '2024-01-30  10.50  1200.0',
        '2024-01-31  10.75     NaN',
        '2024-02-01  11.00  1210.5',
      ),
      "from R's write.csv": text(
        '"","Date","A","B"',
        '"1",2024-01-30,10.5,1200',
        '"2",2024-01-31,10.75,NA',
        '"3",2024-02-01,11,1210.5',
      ),
      'with a row of currencies': text(
        'Date,A,B',
        ',USD,EUR',
        ...dates.map((date, t) => [date, ...prices.assetsPrices.map((series) => series[t])].join()),
      ),
      'with day numbers': text('Date,A,B', '45321,10.5,1200', '45322,10.75,#N/A', '45323,11,1210.5'),
      'with French months': text(
        'Date;A;B',
        '30 janv. 2024;10,5 €;1 200',
        '31 janvier 2024;10,75 €;n.d.',
        '1er févr. 2024;11 €;1 210,5',
      ),
      'with date cells': workbook({
        Prices: [
          ['Date', 'A', 'B'],
          ...dates.map((date, t) => [new Date(date), ...prices.assetsPrices.map((series) => series[t])]),
        ],
      }),
    }),
  )('%s', async (_, file) => expect(await read(file)).toEqual(prices));

  test('whose values repeat is not taken for a matrix with numbers as names', async () => {
    const market = await read(
      text('Date,A,B,C', '2024-01-30,,0.01,-0.02', '2024-01-31,0.01,0,0', '2024-02-01,-0.02,0,0'),
    );
    expect(market.assetsReturns[0]).toEqual([null, 0.01, -0.02]);
  });

  test('may have months as 192607 without a heading', async () => {
    const answer = await call('/import', text(',Market,Size', '192607,  2.96, -2.56', '192608, -2.64, 1.17'));
    expect(answer.market).toMatchObject({ assetsNames: ['Market', 'Size'], dates: ['1926-07', '1926-08'] });
    expect(warningCodes(answer)).toContain('percent-assumed');
    expect(answer.market.returnsInPercent).toBe(true);
  });

  test('of one index may start at 100, and is not taken for a matrix in percent', async () => {
    expect((await read(text('100', '101.5', '99.8', '102'))).assetsPrices).toEqual([[100, 101.5, 99.8, 102]]);
  });

  test('of returns is told from prices', async () => {
    const market = await read(text('Month,A,B', 'Jan 2024,1.5%,(2%)', 'Feb 2024,-0.7%,3%'));
    expect([market.dates, market.assetsReturns.flat()]).toEqual([
      ['2024-01', '2024-02'],
      [0.015, -0.007, -0.02, 0.03],
    ]);
  });
});

test('a portfolio may have other columns, a total, and percentages named in its header', async () => {
  const file = text('Vol,Sector,Ticker,Weight (%)', '0.3,Tech,A,60', '0.2,Banks,B,40', ',,Total,100');
  expect(await read(file)).toEqual({
    assetsNames: ['A', 'B'],
    assetsWeights: [0.6, 0.4],
    assetsVolatilities: [0.3, 0.2],
  });
});

test('a stray byte does not garble the UTF-8 around it', async () => {
  const file = Buffer.concat([text('Asset,Weight', 'Crédit,0.5'), Buffer.from('Öl,0.5', 'latin1')]);
  expect((await read(file)).assetsNames).toEqual(['Crédit', 'Öl']);
});

test("a formula's stored value is read, and one without is refused by its cell", async () => {
  const sheet = (stored) =>
    rawWorkbook(
      `<row><c><v>1</v></c><c><v>0.5</v></c></row><row><c><f>B1</f>${stored}</c><c><v>1</v></c></row>`,
    );
  expect((await read(sheet('<v>0.5</v>'))).assetsCorrelationMatrix[1]).toEqual([0.5, 1]);
  expect((await attempt('/import', await sheet(''))).detail).toMatch(
    /sheet "Data", row 2, column A.*recalculate/,
  );
});

describe('a file that can be read in two ways names the option, which settles it', () => {
  const thousands = text('Date;A;B', '2024-01-30;1.250;2.100', '2024-01-31;1.260;2.150');
  const rising = text('Date,A,B', '2024-01-30,0.01,0.5', '2024-01-31,0.03,0.1');
  const twoSheets = workbook({
    Calm: labelled,
    Crisis: [
      [null, 'A', 'B'],
      ['A', 1, 0.9],
      ['B', 0.9, 1],
    ],
  });
  test.each([
    [
      thousands,
      /row 2, column B.*decimal=comma/,
      { decimal: 'comma' },
      {
        assetsPrices: [
          [1250, 1260],
          [2100, 2150],
        ],
      },
    ],
    [
      rising,
      /kind=returns/,
      { kind: 'returns' },
      {
        assetsReturns: [
          [0.01, 0.03],
          [0.5, 0.1],
        ],
      },
    ],
    [
      text('Date,A', '01/02/2024,50', '01/03/2024,51'),
      /row 2, column A.*dateOrder=mdy/,
      { dateOrder: 'mdy' },
      { dates: ['2024-01-02', '2024-01-03'] },
    ],
    [twoSheets, /"Calm" and "Crisis".*add sheet=Crisis/, { sheet: 'crisis' }, { assetsNames: ['A', 'B'] }],
  ])('%#', async (file, advice, query, market) => {
    const problem = await attempt('/import', await file);
    expect([problem.status, problem.detail]).toEqual([422, expect.stringMatching(advice)]);
    expect(await read(file, query)).toMatchObject(market);
  });
});

const history = (...rows) =>
  text('Date,A,B', '2024-01-29,50,20', '2024-01-30,51,21', ...rows, '2024-02-02,52,22');
test.each([
  ['a letter in a number', history('2024-01-31,5O,21'), /row 4, column B \(A\): "5O" is not a number/],
  ['a day that does not exist', history('2024-02-30,50,21'), /row 4, column A.*not a day/],
  ['a date twice', history('2024-01-30,51,23'), /row 4, column C.*also in row 3/],
  ['a value without a column', history('2024-01-31,1,050,21'), /row 4, column D.*stray separator/],
  ['two decimal marks', history('2024-01-31,50.5,"21,5"'), /row 4, column C.*decimal comma/],
  ['a price of zero', history('2024-01-31,0,21'), /row 4, column B.*price of 0/],
  ['an open quote', history('2024-01-31,"50,21'), /row 4.*quotation mark/],
  [
    'mirrored cells that differ',
    text(',A,B', 'A,1,0.5', 'B,0.6,1'),
    /row 2, column C \(A\/B\).*row 3, column B/,
  ],
  ['a missing variance', text(',A,B,C', 'A,0.04', 'B,0.01,0.09', 'C,0.01,0.01,'), /C\/C.*missing/],
  [
    'a shortened printout',
    text('      A  ...     Z', 'A  1.00  ...  0.20', 'Z  0.20  ...  1.00'),
    /Print it in full/,
  ],
  ['a matrix in percent that lacks a row', text('100,50,20', '50,100,30'), /2 rows of 3.*must be square/],
  ['an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /Save As.*\.xlsx/],
  ['an empty file', Buffer.alloc(0), /empty/],
  ['prose', text('Dear all,', 'the figures follow tomorrow.'), /text without numbers.*lacks/],
])('%s is refused with its place and cause', async (_, file, cause) => {
  const problem = await attempt('/import', file);
  expect([problem.code, problem.detail]).toEqual(['unreadable-table', expect.stringMatching(cause)]);
});

describe('limits', () => {
  const cell = (reference, value) => `<c r="${reference}"><v>${value}</v></c>`;

  test("a sheet's claimed extent costs nothing", async () => {
    const rows = `<row r="9">${cell('C9', 1)}${cell('XFD9', 0.5)}</row><row r="1048576">${cell('C1048576', 0.5)}${cell('XFD1048576', 1)}</row>`;
    const market = await read(rawWorkbook(rows, '<dimension ref="A1:XFD1048576"/>'));
    expect(market.assetsCorrelationMatrix.flat()).toEqual([1, 0.5, 0.5, 1]);
  });

  test.each([
    ['a workbook that unpacks to too much', () => rawWorkbook(' '.repeat(2 ** 26)), /unpacks/],
    ['a gzip file that unpacks to too much', () => gzipSync(Buffer.alloc(2 ** 26 + 1, '1')), /unpacks/],
    [
      'a sheet with one long row and one long column',
      () =>
        rawWorkbook(
          `<row>${'<c><v>1</v></c>'.repeat(7000)}</row>${'<row><c><v>1</v></c></row>'.repeat(7000)}`,
        ),
      /spans .* the limit/,
    ],
    [
      'too many columns',
      () =>
        text(
          `Date,${times(4000, (at) => `A${at}`)}`,
          ...['01', '02'].map((day) => `2024-01-${day},${times(4000, () => 50)}`),
        ),
      /4000 assets/,
    ],
  ])('%s is too large', async (_, make, cause) => {
    const problem = await attempt('/import', await make());
    expect([problem.status, problem.detail]).toEqual([413, expect.stringMatching(cause)]);
  });
});
