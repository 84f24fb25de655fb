/** The quick ways through a large file give the bits of the general way, and a file past a limit is refused early. */
import { gzipSync } from 'node:zlib';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { cutRows } from '../../src/tables/sources/cut.ts';
import { attempt } from '../support/call.ts';
import { text } from '../support/files.ts';
import { times } from '../support/markets.ts';
import { forSeeds } from '../support/properties.ts';

const dayOf = (t) => new Date(Date.UTC(2001, 0, 1 + t)).toISOString().slice(0, 10);

test('cells are cut as Papa Parse cuts them, or left to it', () =>
  forSeeds(2000, (random) => {
    const pieces = ['1.5', 'a', ',', ',', ',', '\n', ' ', '"x,y"', '"two\nlines"', '""', '"'];
    const source = times(random.integer(1, 8), () => random.pick(pieces)).join('');
    const rows = cutRows(source, ',');
    if (!rows) return expect(source).toContain('"');
    const { data, errors } = Papa.parse(source, { delimiter: ',', newline: '\n' });
    expect(errors).toEqual([]);
    expect(rows.map(({ cells }) => times(cells.length, (at) => cells.at(at)))).toEqual(
      data.map((cells) => cells.map((cell) => cell.trim())),
    );
  }));

test('a plain number has the bits that JavaScript gives it, whatever its length', () =>
  forSeeds(3000, (random) => {
    const digits = (most) => times(random.integer(1, most), () => random.integer(0, 9)).join('');
    const written = `${random.pick(['', '-'])}${digits(12)}${random.pick(['', `.${digits(14)}`])}`;
    const mark = random.pick(['.', ',']);
    const [{ cells }] = cutRows(written.replace('.', mark), ';');
    const values = new Float64Array(1);
    cells.readPlain([0], mark.charCodeAt(0), values, 0);
    expect(values[0]).toBe(Number(written) + 0);
  }));

test('a long history reads to the same answer by either tokenizer, with the numbers that were written', () =>
  forSeeds(40, async (random) => {
    const [separator, mark] = random.pick([',.', ';,', '\t.']);
    const forms = [
      (x) => x.toFixed(2),
      (x) => x.toFixed(3),
      String,
      (x) => x.toExponential(5),
      (x) => ` ${Math.round(x)}`,
    ];
    const written = times(random.integer(1, 5), () => {
      const [start, form] = [random.pick([0, 0, 100]), random.pick(forms)];
      return times(150, (t) =>
        t < start || random.uniform() < 0.02
          ? random.pick(['', 'NA'])
          : random.pick([form, form, forms[0]])(random.uniform(90, 110)),
      );
    });
    const rows = times(150, (t) =>
      [dayOf(t), ...written.map((series) => series[t].replace('.', mark))].join(separator),
    );
    const lines = [
      ['Date', ...times(written.length, (at) => `S${at}`)].join(separator),
      ...(random.pick([true, false]) ? rows : rows.reverse()),
    ];
    // An escaped quotation mark sends the whole text to Papa Parse.
    const [quick, general] = await Promise.all(
      ['Our prices', '"Our ""prices"""'].map((title) => attempt('/import', text(title, ...lines))),
    );
    expect(quick.market).toEqual(general.market);
    expect(quick.market.assetsPrices).toEqual(
      written.map((series) => series.map((cell) => Number(cell) || null)),
    );
  }));

test('a fault deep in a long history is named by its cell', async () => {
  const rows = times(500, (t) => `${dayOf(t)},100.5,${t === 400 ? '1O1' : 50}`);
  expect((await attempt('/import', text('Date,A,B', ...rows))).detail).toMatch(
    /row 402, column C \(B\).*"1O1"/,
  );
});

test.each([
  [
    'minute bars',
    () => `Time,Close\n${times(100_001, (t) => `${new Date(6e4 * t).toISOString()},50.5`).join('\n')}`,
    /over 100,000 dates/,
  ],
  ['one line of numbers', () => '1,'.repeat(5e6), /Row 1 has over 110,000 columns/],
  ['one line of words', () => `Title\n${'1 '.repeat(5e6)}`, /Row 2 has over 110,000 columns/],
  ['line ends of old', () => '\r'.repeat(1e7), /spans 1,904,762 rows/],
  ['one cell', () => `Date,A\n2024-01-02,${'1'.repeat(1e7)}`, /Row 2 has a cell of over 32,767 characters/],
  [
    'one quoted cell',
    () => `Date,A\n2024-01-02,5.5\n2024-01-03,"${'1,\n'.repeat(2e4)}"`,
    /Row 3 has a cell of over/,
  ],
])('%s past the limit', async (_, make, cause) => {
  const { status, detail } = await attempt('/import', gzipSync(make(), { level: 1 }));
  expect([status, detail]).toEqual([413, expect.stringMatching(cause)]);
});
