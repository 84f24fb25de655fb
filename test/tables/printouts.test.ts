/** Correlations as statistics programs print them, and matrices with small faults. */
import AdmZip from 'adm-zip';
import { expect, test } from 'vitest';
import { attempt, attemptFiles, call, warningCodes } from '../support/call.ts';
import { fileOf, rawWorkbook, text } from '../support/files.ts';

const read = async (file, query) => (await call('/import', await file, query)).market;
const assetsNames = ['mills', 'ships', 'toys'];
const assetsCorrelationMatrix = [
  [1, 0.42, -0.15],
  [0.42, 1, 0.27],
  [-0.15, 0.27, 1],
];

test.each(
  Object.entries({
    "Stata's correlate": text(
      '. correlate mills ships toys',
      '(obs=120)',
      '',
      '             |    mills    ships     toys',
      '-------------+---------------------------',
      '       mills |   1.0000',
      '       ships |   0.4200   1.0000',
      '        toys |  -0.1500   0.2700   1.0000',
    ),
    "Stata's pwcorr, with significances, in two parts": text(
      '             |    mi~ls    ships',
      '-------------+------------------',
      '       mills |   1.0000 ',
      '             |',
      '             |      120',
      '             |',
      '       ships |   0.4200*  1.0000 ',
      '             |   0.0000',
      '             |      120      120',
      '             |',
      '        toys |  -0.1500   0.2700*',
      '             |   0.1020   0.0029',
      '',
      '             |     toys',
      '-------------+---------',
      '        toys |   1.0000 ',
    ),
    'a printout with stars and rules': text(
      '------------------------------------',
      '           mills     ships      toys',
      '------------------------------------',
      'mills          1',
      'ships      0.420***      1',
      'toys      -0.150     0.270**       1',
      '------------------------------------',
      '* p<0.05, ** p<0.01, *** p<0.001',
    ),
    SPSS: fileOf(
      'Correlations / \t\tmills\tships\ttoys / mills\tPearson Correlation\t1\t.420**\t-.150 / \tSig. (2-tailed)\t\t<.001\t.102 / \tN\t120\t120\t120 / ships\tPearson Correlation\t.420**\t1\t.270** / \tSig. (2-tailed)\t<.001\t\t.003 / \tN\t120\t120\t120 / toys\tPearson Correlation\t-.150\t.270**\t1 / \tSig. (2-tailed)\t.102\t.003\t / \tN\t120\t120\t120 / **. Correlation is significant at the 0.01 level (2-tailed).',
    ),
    'SPSS with ranks and decimal commas': fileOf(
      ";;;mills;ships;toys / Spearman's rho;mills;Correlation Coefficient;1,000;,420**;-,150 / ;;Sig. (2-tailed);.;,000;,102 / ;ships;Correlation Coefficient;,420**;1,000;,270** / ;;Sig. (2-tailed);,000;.;,003 / ;toys;Correlation Coefficient;-,150;,270**;1,000 / ;;Sig. (2-tailed);,102;,003;.",
    ),
    'SPSS by statistic': fileOf(
      ',,mills,ships,toys / Pearson Correlation,mills,1.000,.420,-.150 / ,ships,.420,1.000,.270 / ,toys,-.150,.270,1.000 / Sig. (1-tailed),mills,.,.000,.051 / ,ships,.000,.,.001 / ,toys,.051,.001,.',
    ),
    'SPSS as text': fileOf(
      'Correlations / mills ships toys / mills Pearson Correlation 1 .420** -.150 / Sig. (2-tailed) <.001 .102 / N 120 120 120 / ships Pearson Correlation .420** 1 .270** / Sig. (2-tailed) .000 .003 / N 120 120 120 / toys Pearson Correlation -.150 .270** 1 / Sig. (2-tailed) .102 .003 / N 120 120 120 / **. Correlation is significant at the 0.01 level (2-tailed).',
    ),
    'a paper, with significances in brackets': fileOf(
      ',mills,ships,toys / mills,1,, / ships,0.42***,1, / ,(0.000),, / toys,-0.15,0.27**,1 / ,(0.102),(0.003),',
    ),
    'a paper, with numbered columns': fileOf(
      'Variables,(1),(2),(3) / (1) mills,1.000,, / (2) ships,0.420*,1.000, / ,(0.000),, / (3) toys,-0.150,0.270*,1.000',
    ),
    'a paper, with means before the numbered columns': fileOf(
      'Variable,M,SD,1,2 / 1. mills,3.1,0.5,—, / 2. ships,2.2,0.4,.42**,— / 3. toys,1.1,0.3,-.15,.27*',
    ),
    'numbered pairs between spaces': fileOf('1. mills ships 0.42 / 2. mills toys -0.15 / 3. ships toys 0.27'),
    'stacked by pandas': fileOf(',,0 / mills,ships,0.42 / mills,toys,-0.15 / ships,toys,0.27'),
    'stacked by pandas, with a named index': fileOf(
      'Ticker,Ticker,0 / mills,ships,0.42 / mills,toys,-0.15 / ships,toys,0.27',
    ),
    'stacked and printed by pandas': text(
      'mills  mills    1.00',
      '       ships    0.42',
      '       toys    -0.15',
      'ships  mills    0.42',
      '       ships    1.00',
      '       toys     0.27',
      'toys   mills   -0.15',
      '       ships    0.27',
      '       toys     1.00',
      'dtype: float64',
    ),
    'one for each date, from pandas': fileOf(
      'Date,,mills,ships,toys / 2024-01-30,mills,,, / 2024-01-30,ships,,, / 2024-01-30,toys,,, / 2024-01-31,mills,1,0.42,-0.15 / 2024-01-31,ships,0.42,1,0.27 / 2024-01-31,toys,-0.15,0.27,1 / 2024-02-01,mills,1,0.1,0.1 / 2024-02-01,ships,0.1,1,0.1 / 2024-02-01,toys,0.1,0.1,1',
    ),
    'pairs between spaces, with a header': fileOf(
      'x y value / mills ships 0.42 / mills toys -0.15 / ships toys 0.27',
    ),
    'pairs in numbered rows': fileOf(
      'No,Asset 1,Asset 2,Weight / 1,mills,ships,0.42 / 2,mills,toys,-0.15 / 3,ships,toys,0.27',
    ),
    'the first of two tables': fileOf(
      'Calm / ,mills,ships,toys / mills,1 / ships,0.42,1 / toys,-0.15,0.27,1 /  / Crisis / ,mills,ships,toys / mills,1 / ships,0.9,1 / toys,0.9,0.9,1',
    ),
    'beside its weights': fileOf(
      ',mills,ships,toys,,Asset,Weight / mills,1,0.42,-0.15,,mills,0.5 / ships,0.42,1,0.27,,ships,0.3 / toys,-0.15,0.27,1,,toys,0.2',
    ),
  }),
)('%s', async (_, file) => expect(await read(file)).toEqual({ assetsNames, assetsCorrelationMatrix }));

test.each([
  'i,j,value / 2,1,0.42 / 3,1,-0.15 / 3,2,0.27',
  '0 1 0.42 / 0 2 -0.15 / 1 2 0.27',
  ' 3 /  .001309 .043208 /  .004177 .040258 /  .001487 .041342 /  1 1 1.000000 /  1 2 .420000 /  1 3 -.150000 /  2 2 1.000000 /  2 3 .270000 /  3 3 1.000000',
])('numbered pairs: %s', async (lines) => {
  for (const kind of [undefined, 'correlation'])
    expect(await read(fileOf(lines), { kind })).toEqual({ assetsCorrelationMatrix });
});

test('an explicit kind wins over the layout, picks its table, or says what is lacking', async () => {
  const square = fileOf(',A,B / A,0.01,0.02 / B,0.02,-0.01');
  expect((await read(square, { kind: 'returns' })).assetsReturns.flat()).toEqual([0.01, 0.02, 0.02, -0.01]);
  const twoPairs = fileOf('From,To,Value / A,B,0.4 / C,D,0.2');
  expect((await read(twoPairs, { kind: 'correlation' })).assetsCorrelationMatrix[0]).toEqual([
    1,
    0.4,
    null,
    null,
  ]);
  const spaced = fileOf('A B 0.4 / C D 0.2');
  expect((await read(spaced, { kind: 'correlation' })).assetsNames).toEqual(['A', 'B', 'C', 'D']);
  const both = fileOf(',A,B / A,1,0.5 / B,0.5,1 /  / Asset,Weight / A,0.7 / B,0.3');
  expect((await read(both, { kind: 'portfolio' })).assetsWeights).toEqual([0.7, 0.3]);
  const prices = fileOf('Date,A,B / 2024-01-02,50,20 / 2024-01-03,51,21 / 2024-01-04,51,21');
  expect((await attempt('/import', prices, { kind: 'portfolio' })).detail).toMatch(
    /seems to be prices.*needs names/,
  );
});

test.each([
  [
    ',A,B,C / A,0.995,0.5,0.2 / B,0.51,1,0.3 / C,0.2,0.3,1',
    [0.995, 0.5, 0.2, 0.51, 1, 0.3, 0.2, 0.3, 1],
    'matrix-inexact',
  ],
  [
    ',A,B,C / A,1,0.5, / B,0.5,1,0.3 / C,NA,0.3,1',
    [1, 0.5, null, 0.5, 1, 0.3, null, 0.3, 1],
    'unknown-pairs',
  ],
  ['a,b,correlation / A,B,0.5 / B,C,0.3', [1, 0.5, null, 0.5, 1, 0.3, null, 0.3, 1], 'unknown-pairs'],
])('%s is passed on as it is, and repair mends it', async (lines, cells, code) => {
  const answer = await call('/import', fileOf(lines));
  expect([answer.market.assetsCorrelationMatrix.flat(), warningCodes(answer)]).toEqual([cells, [code]]);
  const repaired = await attemptFiles('/correlation/matrix', { a: fileOf(lines) }, { repair: true });
  expect(repaired.assetsCorrelationMatrix?.[1][2], repaired.detail).toBe(0.3);
});

test('formulas of a workbook that awaits its first calculation are refused, and results are read', async () => {
  const name = (label) => `<c t="inlineStr"><is><t>${label}</t></is></c>`;
  const matrixOf = async (one, other) => {
    const cell = (value) => `<c><f>CORREL(X:X,Y:Y)</f><v>${value}</v></c>`;
    const rows = [
      [name('Asset'), name('A'), name('B')],
      [name('A'), cell(one), cell(other)],
      [name('B'), cell(other), cell(one)],
    ];
    const zip = new AdmZip(await rawWorkbook(rows.map((cells) => `<row>${cells.join('')}</row>`).join('')));
    const book = zip
      .readAsText('xl/workbook.xml')
      .replace('</workbook>', '<calcPr fullCalcOnLoad="1"/></workbook>');
    zip.updateFile('xl/workbook.xml', Buffer.from(book));
    return zip.toBuffer();
  };
  expect((await attempt('/import', await matrixOf(0, 0))).detail).toMatch(
    /row 2, column B.*formula was never calculated/,
  );
  expect((await read(matrixOf(1, 0))).assetsCorrelationMatrix.flat()).toEqual([1, 0, 0, 1]);
});
