import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { EXAMPLE } from '../../src/workbench/example.ts';
import { expectClose } from '../support/algebra.ts';
import { inBrowser, numbersIn } from '../support/browser.ts';
import { readJson } from '../support/contract.ts';
import { curl } from '../support/environment.ts';
import { fixture } from '../support/files.ts';
import { factorMarket, times } from '../support/markets.ts';
import { serverForTest } from '../support/server-for-test.ts';
import { startServer } from '../support/server.ts';
import { eventually } from '../support/waiting.ts';

const market = { assetsNames: EXAMPLE.names, assetsCorrelationMatrix: EXAMPLE.matrix };
const book = {
  ...market,
  ...EXAMPLE.measure,
  assetsWeights: EXAMPLE.weights,
  assetsVolatilities: EXAMPLE.volatilities,
};
const toward = (targetBounds, shrinkageFactor) => ({
  assetsGroup: EXAMPLE.group,
  targetBounds,
  shrinkageFactor,
});

/** Half of the last digit shown. */
const [TWO_DECIMALS, FOUR_DECIMALS, WHOLE] = [0.00501, 0.0000501, 0.501];
const [CELLS, STRESSED_VAR, TODAYS_VAR] = [
  '#matrix .values span',
  '.figures div:first-child dd',
  '#portfolio tfoot td',
];

let server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.stop());

const ask = async (path, request) => (await server.post(path, request)).body;
const riskUnder = async (scenario, request = book) =>
  (await ask('/stress/var', { ...request, scenarios: [scenario] })).scenarios[0];
const shows = (page, selector, expected, tolerance) =>
  vi.waitFor(
    async () => expectClose(await numbersIn(page.locator(selector)), expected, tolerance, selector),
    30_000,
  );
const says = (page, selector) =>
  eventually(async () => (await page.locator(selector).allInnerTexts()).join(' '));
const button = (page, panel, name) => page.locator(panel).getByRole('button', { name, exact: true });
const slider = (page) => page.getByRole('slider');
const choose = (page, files) =>
  page
    .locator('[type=file]')
    .setInputFiles(Object.entries(files).map(([name, buffer]) => ({ name, buffer, mimeType: 'text/csv' })));
const asCells = (names, matrix) =>
  [['', ...names], ...matrix.map((row, i) => [names[i], ...row])].map((row) => row.join('\t')).join('\n');

async function paste(page, text) {
  await page.evaluate((cells) => navigator.clipboard.writeText(cells), text);
  await page.getByLabel('Paste cells').press('Control+V');
}

inBrowser('the workbench', (open) => {
  test('opens on a computed example', async () => {
    const page = await open(server.url);
    await shows(page, CELLS, EXAMPLE.matrix.flat(), TWO_DECIMALS);
    const { baseline, diagnostics } = await ask('/stress/var', book);
    await shows(page, TODAYS_VAR, [baseline.valueAtRisk], WHOLE);
    await shows(page, '#matrix dd:first-of-type', [diagnostics.input.minEigenvalue], FOUR_DECIMALS);
    await says(page, '.verdict').toBe('✓ Valid');
    expect(await page.getByRole('link', { name: 'API docs' }).evaluate((link) => link.href)).toBe(
      `${server.url}/docs`,
    );
  });

  test('a group has its bounds, and the matrix and value at risk follow the slider, by keyboard', async () => {
    const page = await open(server.url);
    await page.locator('#group').getByLabel('High yield').press('Space');
    const assetsGroup = [4, 5, 6];
    const bounds = await ask('/bounds', { ...market, assetsGroup });
    const matrices = [
      bounds.assetsCorrelationMatrixLowerBounds,
      EXAMPLE.matrix,
      bounds.assetsCorrelationMatrixUpperBounds,
    ];
    const pairs = [
      [3, 4],
      [3, 5],
      [4, 5],
    ];
    await shows(
      page,
      '#group tbody td',
      pairs.flatMap(([i, j]) => matrices.map((matrix) => matrix[i][j])),
      TWO_DECIMALS,
    );

    for (const [key, end, factor] of [
      ['End', 'upper', 1],
      ['ArrowLeft', 'upper', 0.95],
      ['Home', 'lower', 1],
    ]) {
      await slider(page).press(key);
      const stressed = await riskUnder({ method: 'shrinkage', ...toward(end, factor), assetsGroup });
      await shows(page, STRESSED_VAR, [stressed.valueAtRisk], WHOLE);
      await shows(page, CELLS, stressed.assetsCorrelationMatrix.flat(), TWO_DECIMALS);
    }
    await says(page, '.verdict').toBe('✓ Valid, singular');
    await page.locator('#matrix .cells').press('ArrowRight');
    await says(page, '#matrix figcaption').toMatch(/Govt bonds \/ Credit\s+0\.5500/);
  });

  test('a click on a pair stresses it to its worse bound', async () => {
    const page = await open(server.url);
    const { pairs } = await ask('/stress/pairs', { ...book, limit: 10 });
    await shows(
      page,
      '#pairs td.optional',
      pairs.map((pair) => pair.worstValueAtRisk),
      WHOLE,
    );
    await page.locator('#pairs tbody button').nth(2).click();
    await shows(page, STRESSED_VAR, [pairs[2].worstValueAtRisk], WHOLE);
  });

  test('a fully hedged pair is at its worst at the lower bound, and assets that are not held are named', async () => {
    const page = await open(server.url);
    const twins = [
      [1, 1, 0],
      [1, 1, 0],
      [0, 0, 1],
    ];
    await choose(page, {
      'twins.txt': Buffer.from(asCells(['A', 'B', 'C'], twins)),
      'hedge.csv': Buffer.from('Asset,Weight\nA,0.5\nB,-0.5'),
    });
    await says(page, '#pairs tbody tr:first-child').toMatch(/A \/ B\s+1\.00\s+−1\.00/);
    await says(page, '#source .notes').toContain('does not list 1 of the 3 assets, such as "C"');
  });

  test('a refusal that belongs to no field of the portfolio is shown all the same', async () => {
    const page = await open(server.url, { refusals: [400] });
    await shows(page, TODAYS_VAR, [(await ask('/stress/var', book)).baseline.valueAtRisk], WHOLE);
    const json = await ask('/stress/var', { ...book, assetsWeights: [1] });
    await page.route('**/stress/var', (route) => route.fulfill({ status: 400, json }));
    await page.getByLabel('Days').fill('2');
    await says(page, '#portfolio .fault').toBe(json.detail);
  });

  test('the methods are compared on the targets, and an impossible one is refused beside its method', async () => {
    const page = await open(server.url, { refusals: [422] });
    await page.getByLabel('Correlation of target 1').fill('0.8');
    const targets = [{ assetsGroup: EXAMPLE.group, correlation: 0.8 }];
    for (const [at, method] of ['nearest', 'finger', 'leon', 'angles'].entries()) {
      const { valueAtRisk, departure, assetsCorrelationMatrix } = await riskUnder({ method, targets });
      const card = `.methods article:nth-child(${at + 1})`;
      await shows(page, `${card} dd b`, [valueAtRisk], WHOLE);
      await shows(
        page,
        `${card} dd:not(:has(b))`,
        [departure.targeted.maxAbsolute, departure.frobenius],
        FOUR_DECIMALS,
      );
      const changes = assetsCorrelationMatrix
        .flat()
        .map((value, cell) => value - EXAMPLE.matrix.flat()[cell]);
      await shows(page, `${card} .values span:not(:empty)`, changes.filter(Boolean), TWO_DECIMALS);
    }
    const worst = Math.round((await riskUnder({ method: 'worstCase' })).valueAtRisk).toLocaleString('en');
    expect(await page.locator('#comparison .chart').getAttribute('aria-label')).toContain(
      `Worst case: ${worst}`,
    );

    await page.getByLabel('Correlation of target 1').fill('-0.5');
    await says(page, '[aria-label="Least change"] .fault').toMatch(
      /No valid matrix meets the request.*High yield/,
    );
    await says(page, '[aria-label="Finger"] dl').toContain('Value at risk');
  });

  test('an edited weight counts, and a wrong volatility is refused beside its field', async () => {
    const page = await open(server.url, { refusals: [400] });
    await page.getByLabel('Weight of Gold').fill('-12.5');
    const { baseline } = await ask('/stress/var', {
      ...book,
      assetsWeights: EXAMPLE.weights.with(7, -0.125),
    });
    await shows(page, STRESSED_VAR, [baseline.valueAtRisk], WHOLE);
    await page.getByLabel('Volatility of Oil').fill('-5');
    await says(page, 'tr:has([aria-invalid=true]) + tr').toContain('Must be at least 0');
    expect(await page.getByRole('alert').count()).toBe(1);
  });

  test('prices and a portfolio, dropped together, give the value at risk of the API', async () => {
    const page = await open(server.url);
    const files = ['portfolio.csv', 'prices.xlsx'].map((name) => [name, [...fixture(name)]]);
    const dataTransfer = await page.evaluateHandle((dropped) => {
      const transfer = new DataTransfer();
      for (const [name, bytes] of dropped) transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    }, files);
    await says(page, '.verdict').toContain('Valid');
    await page.dispatchEvent('body', 'drop', { dataTransfer });
    const readings = readJson('test/fixtures/tables/expected.json');
    const { baseline } = await ask('/stress/var', {
      ...readings['prices.xlsx'].market,
      ...readings['portfolio.csv'].market,
      ...EXAMPLE.measure,
    });
    await shows(page, TODAYS_VAR, [baseline.valueAtRisk], WHOLE);
    await says(page, '#source .notes').toContain('taken as monthly');
  });

  test("an ambiguous file is refused in the service's words, and an option settles it", async () => {
    const page = await open(server.url, { refusals: [422] });
    await choose(page, { 'dates.csv': fixture('prices-ambiguous-dates.csv') });
    await says(page, '#source .fault').toMatch(/row 2, column A.*dateOrder=dmy/);
    await page.getByLabel('dateOrder').selectOption('dmy');
    await says(page, '#source .title').toBe('dates.csv · 4 assets');
  });

  test.skipIf(!curl)(
    'a pasted invalid matrix shows its conflict and is repaired; names stay text, also in CSV and curl',
    async () => {
      const page = await open(server.url);
      const assetsNames = ['<img src=x onerror=alert(1)>', "=1+1 $(false) it's", 'C', 'D'];
      const assetsCorrelationMatrix = [
        [1, 0.9, 0.9, 0],
        [0.9, 1, -0.3, 0],
        [0.9, -0.3, 1, 0],
        [0, 0, 0, 1],
      ];
      await paste(page, asCells(assetsNames, assetsCorrelationMatrix));
      await says(page, '#repair b').toBe(assetsNames.slice(0, 3).join(', '));
      await says(page, '.verdict').toBe('✕ Not valid');
      await page.getByRole('button', { name: 'Repair' }).click();
      const repaired = (await ask('/correlation/matrix/nearest', { assetsCorrelationMatrix }))
        .assetsCorrelationMatrix;
      await shows(page, CELLS, repaired.flat(), TWO_DECIMALS);
      await says(page, '#pairs tbody').toContain(assetsNames[0]);
      expect(await page.locator('main img').count()).toBe(0);

      const [download] = await Promise.all([
        page.waitForEvent('download'),
        button(page, '[aria-label="Least change"]', 'Download CSV').click(),
      ]);
      const saved = (await ask('/import', readFileSync(await download.path(), 'utf8'))).market;
      await button(page, '[aria-label="Least change"]', 'Copy as curl').click();
      await says(page, '.methods').toContain('Copied');
      const command = await page.evaluate(() => navigator.clipboard.readText());
      const answer = JSON.parse(execFileSync('sh', ['-c', command], { stdio: 'pipe' }).toString());
      expect(saved).toEqual({
        assetsNames,
        assetsCorrelationMatrix: answer.scenarios[0].assetsCorrelationMatrix,
      });
      expect(answer.assetsNames).toEqual(assetsNames);
    },
  );

  test('slow work shows and can be cancelled, and a late answer never replaces a newer one', async () => {
    const page = await open(server.url);
    const held = [];
    await page.route('**/shrinkage', (route) =>
      route.request().postDataJSON().targetBounds === 'lower' ? held.push(route) : route.continue(),
    );
    await slider(page).press('Home');
    await button(page, '#matrix', 'Cancel').click();
    await says(page, '#matrix [role=status]').toContain('Cancelled');
    await button(page, '#matrix', 'Run again').click();
    await eventually(() => held.length).toBe(2);

    await slider(page).press('End');
    const upper = (
      await ask('/shrinkage', { ...market, ...toward('upper', 1) })
    ).assetsCorrelationMatrix.flat();
    await shows(page, CELLS, upper, TWO_DECIMALS);
    for (const route of held)
      await route.fulfill({ json: await ask('/shrinkage', route.request().postDataJSON()) });
    await page.getByLabel('Days').fill('1');
    await shows(
      page,
      TODAYS_VAR,
      [(await ask('/stress/var', { ...book, horizonDays: 1 })).baseline.valueAtRisk],
      WHOLE,
    );
    await shows(page, CELLS, upper, TWO_DECIMALS);
  });

  test('it asks for a key until it has the right one', async () => {
    const page = await open((await serverForTest({ API_KEYS: 'right' })).url, { refusals: [401] });
    for (const key of ['wrong', 'right']) {
      await page.getByLabel('API key').fill(key);
      await page.keyboard.press('Enter');
    }
    await shows(page, TODAYS_VAR, [(await ask('/stress/var', book)).baseline.valueAtRisk], WHOLE);
    expect(await page.getByLabel('API key').count()).toBe(0);
  });

  test('500 assets can be read on hover, searched, and zoomed', async () => {
    const page = await open(server.url);
    const matrix = factorMarket(500);
    await choose(page, {
      'large.txt': Buffer.from(
        asCells(
          times(500, (at) => `S${at}`),
          matrix,
        ),
      ),
    });
    await says(page, '#source .title').toContain('500 assets');
    await page.locator('#matrix .cells').hover({ position: { x: 300, y: 100 } });
    await says(page, '#matrix figcaption').toMatch(/S\d+ \/ S\d+/);
    const [i, j] = (await page.locator('#matrix figcaption span').innerText()).match(/\d+/g).map(Number);
    await shows(page, '#matrix figcaption b', [matrix[i][j]], FOUR_DECIMALS);

    await page.locator('#group').getByLabel('Find assets').fill('s499');
    await page.locator('#group').getByLabel('S499').check();
    await page.getByLabel('Only the group').check();
    await shows(
      page,
      CELLS,
      [0, 1, 499].flatMap((a) => [0, 1, 499].map((b) => matrix[a][b])),
      TWO_DECIMALS,
    );
  });

  test('nothing spills over the side of a phone', async () => {
    const page = await open(server.url, { viewport: { width: 360, height: 740 } });
    await says(page, '.methods').toContain('Value at risk');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test('"Try it out" works in Swagger UI, under the security headers', async () => {
    const page = await open(`${server.url}/docs`);
    await page.getByText('Set correlations, and get the valid matrix').first().click();
    await page.getByRole('button', { name: 'Try it out' }).click();
    await page.getByRole('button', { name: 'Execute' }).click();
    await says(page, '.live-responses-table .response .response-col_status').toBe('200');
  });
});
