/** What programs and people put around the figures, and must not be taken for figures. */
import { expect, test } from 'vitest';
import { attempt, call } from '../support/call.ts';
import { fileOf, workbook } from '../support/files.ts';

const read = async (file, query) => (await call('/import', await file, query)).market;
const assetsNames = ['A', 'B', 'C'];

test.each([
  'Asset,Expected return,Daily vol,A,B,C / A,7%,16%,1,-0.3,0.1 / B,4%,12%,-0.3,1,0.2 / C,3%,15%,0.1,0.2,1',
  '# A B C / 1.0 -0.3 0.1 / -0.3 1.0 0.2 / 0.1 0.2 1.0',
  'Variable,1,2,3 / A,1,, / B,-.30,1, / C,.10,.20,1',
  'x,y,Covariance,Correlation / A,B,-0.006,-0.3 / A,C,0.002,0.1 / B,C,0.004,0.2',
  'x,y,p,r / A,B,0.01,-0.3 / A,C,0.32,0.1 / B,C,0.04,0.2',
  'Date,First,Second,Correlation / 2024-01-31,A,B,-0.3 / 2024-01-31,A,C,0.1 / 2024-01-31,B,C,0.2',
  ',level_0,level_1,0 / 0,A,B,-0.3 / 1,A,C,0.1 / 2,B,C,0.2',
  'A,B,-0.3 / ,C,0.1 / B,C,0.2',
  '  Var1 Var2 Freq / 1    A    B -0.3 / 2    A    C  0.1 / 3    B    C  0.2',
])('a matrix: %s', async (lines) => {
  const assetsCorrelationMatrix = [
    [1, -0.3, 0.1],
    [-0.3, 1, 0.2],
    [0.1, 0.2, 1],
  ];
  expect(await read(fileOf(lines))).toEqual({ assetsNames, assetsCorrelationMatrix });
});

test.each([
  ',0 / A,0.9 / B,-0.3 / C,0.4',
  '"asset"\t"weight" / "1"\t"A"\t0.9 / "2"\t"B"\t-0.3 / "3"\t"C"\t0.4',
  '  asset weight / 1     A    0.9 / 2     B   -0.3 / 3     C    0.4',
  'Ticker,Side,Exposure / A,Long,0.9 / B,Short,0.3 / C,Long,0.4',
  'Symbol,Position,Price,Value / A,9,0.1,0.9 / B,-1,0.3,-0.3 / C,2,0.2,0.4',
  'Ticker,Holding,% of Portfolio / A,100,90 / B,500,-30 / C,50,40',
  'Ticker,Benchmark weight,Weight (bps) / A,0.5,9000 / B,0.3,-3000 / C,0.2,4000',
  'Ticker,Bought,Price,Weight / A,2023-03-15,390.1,0.9 / B,2023-06-20,102.5,-0.3 / C,2023-09-18,179.3,0.4',
  'Class,Holding name,Weight / Equity,A,0.9 / Equity,B,-0.3 / Bonds,C,0.4',
  'Asset,Weight / A,90% / B,-30% / Total equity,60% / C,40% / Total other,40% / Portfolio,100%',
])('a portfolio: %s', async (lines) => {
  expect(await read(fileOf(lines))).toEqual({ assetsNames, assetsWeights: [0.9, -0.3, 0.4] });
});

test('cells formatted as percentages are not divided again, whatever the heading', async () => {
  const rows = [1.5, -0.8, 0.3].map((value, at) => [
    assetsNames[at],
    { value, type: Number, format: '0.0%' },
  ]);
  expect((await read(workbook({ Book: [['Asset', 'Weight %'], ...rows] }))).assetsWeights).toEqual([
    1.5, -0.8, 0.3,
  ]);
});

test('assets may be called Total, LOW, OPEN, MO and DD', async () => {
  expect((await read(fileOf('Date,MO,DD / 2024-01-22,11,12 / 2024-01-23,12,13'))).assetsNames).toEqual([
    'MO',
    'DD',
  ]);
  expect((await read(fileOf('Asset,Weight / Shell,0.5 / Total,0.3 / BP,0.2'))).assetsNames).toContain(
    'Total',
  );
  const history = fileOf('Date,LOW,OPEN,HD / 2024-01-02,220,40,340 / 2024-01-03,221,41,342');
  expect((await read(history)).assetsNames).toEqual(['LOW', 'OPEN', 'HD']);
});

test.each([
  'Name,A,B / Currency,USD,EUR / 2024-01-02,470,95 / 2024-01-03,468,96',
  'Ticker,A,B / Share,0.6,0.4 / 2024-01-02,470,95 / 2024-01-03,468,96',
  'Date,A,B,Total / 2024-01-02,470,95,565 / 2024-01-03,468,96,564',
  'Date,A.Close,A.Volume,A.Adjusted,B.Close,B.Volume / 2024-01-02,471,8000,470,95,4000 / 2024-01-03,469,8100,468,96,4100',
  ',A,B / ,Last Price,Last Price / Dates,PX_LAST,PX_LAST / 2024-01-02,470,95 / 2024-01-03,468,96',
  'id,date,ticker,close / 1,2024-01-02,A,470 / 2,2024-01-02,B,95 / 3,2024-01-03,a,468 / 4,2024-01-03,B,96',
  '        date   A  B / 7 2024-01-02 470 95 / 8 2024-01-03 468 96',
  'Start,End,A,B / 2024-01-15,2024-01-22,470,95 / 2024-01-22,2024-01-29,468,96',
  'Ticker,Date,Close / A,2024-01-22,470 / A,2024-01-23,468 /  / Ticker,Date,Close / B,2024-01-22,95 / B,2024-01-23,96',
  ',A,B / 94,470,95 / 97,468,96',
  'time,A,B / 1991.496,470,95 / 1991.5,468,96',
])('prices: %s', async (lines) => {
  expect(await read(fileOf(lines))).toMatchObject({
    assetsNames: ['A', 'B'],
    assetsPrices: [
      [470, 468],
      [95, 96],
    ],
  });
});

test.each([
  'Date,Open,Close*,Adj Close**,Volume / 2024-01-02,1,2,470,8000 / 2024-01-03,1,2,468,8100',
  'date,close,high,adjClose,adjHigh,divCash / 2024-01-02,2,3,470,3,0 / 2024-01-03,2,3,468,3,0',
  'Datum;Eröffnung;Hoch;Schlusskurs / 15.01.2024;1;2;470 / 16.01.2024;1;2;468',
  'Ticker:,A,Currency:,USD / Date,Open,High,Close / 2024-01-02,1,2,470 / 2024-01-03,1,2,468',
])("one quote's prices: %s", async (lines) =>
  expect((await read(fileOf(lines))).assetsPrices).toEqual([[470, 468]]),
);

test.each([
  ['0,1 / 0.01,0.02 / -0.01,-99.99 / 0.03,0.01', {}],
  [
    'Date,Ticker,Close,Return / 2024-01-02,A,50,0.01 / 2024-01-02,B,60,0.02 / 2024-01-03,A,50,-0.01 / 2024-01-04,A,50,0.03 / 2024-01-04,B,60,0.01',
    { kind: 'returns' },
  ],
])('returns: %s', async (lines, query) => {
  expect((await read(fileOf(lines), query)).assetsReturns).toEqual([
    [0.01, -0.01, 0.03],
    [0.02, null, 0.01],
  ]);
});

test.each([
  [',A,B,Score / A,1,0.5,0.1 / B,0.5,1,0.2', /"Score" names a column but no row/],
  [',A,B / A,16%, / B,-0.30,12%', /too large for a covariance/],
  ['x,y,Base correlation,Stressed correlation / A,B,0.1,0.5 / A,C,0.1,0.6 / B,C,0.2,0.7', /several columns/],
  ['Pair,Correlation / A-B,0.1 / A-C,0.2', /two columns/],
  ['Ticker,Benchmark weight / A,0.4 / B,0.6', /your own weights/],
  ['Symbol,Shares,Cost / A,100,470 / B,500,95', /count shares/],
  ['Asset,Weight,Daily vol / A,0.5,0.01 / B,0.5,0.02', /not annual/],
  ['Asset,Weight,Vol / A,0.5,81200300 / B,0.5,4000000', /cannot be a volatility/],
  ['Asset,Weight / A,0,6 / B,0,4', /no heading/],
  ['Date,A / 2023-01-31,0.06 / 2023-02,-0.02 / 2023-03-31,0.01', /row 3.*same length/],
])('refused rather than guessed: %s', async (lines, cause) => {
  const problem = await attempt('/import', fileOf(lines));
  expect([problem.code, problem.detail]).toEqual(['unreadable-table', expect.stringMatching(cause)]);
});

test('a faulty cell with a space in it is named, and does not change the separator', async () => {
  const { detail } = await attempt(
    '/import',
    fileOf('Symbol,Value,Multiplier / ALFA,about 10000,1 / FUT,-4,50'),
  );
  expect(detail).toMatch(/row 2, column B.*"about 10000"/);
});
