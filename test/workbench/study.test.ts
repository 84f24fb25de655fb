/** The everyday job in a real browser, from files to report. Every figure is held to what the API gives for the same files. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { inBrowser } from '../support/browser.ts';
import { curl } from '../support/environment.ts';
import {
  choose,
  copiedCommand,
  downloaded,
  drop,
  EXAMPLE_FILES,
  field,
  press,
  RISKS,
  risksOf,
  says,
  sharedServer,
  shows,
  TWO_DECIMALS,
  type,
} from '../support/workbench.ts';

const server = sharedServer();

const today = { periodsPerYear: 52, sample: { last: 104 }, confidenceLevel: 0.99, horizonDays: 10 };
const targeting = (target) => ({ method: 'nearest', targets: [target], ifImpossible: 'closest' });
const past = (from, to) => ({ method: 'historical', from, to });
const suggested = [
  targeting({ assetsGroup: 'all', towardOne: 0.25 }),
  targeting({ eachGroup: true, shift: 0.2 }),
  { method: 'worstWindow', length: 26 },
  past('2008-09', '2009-03'),
  past('2011-07', '2011-11'),
  past('2015-08', '2016-02'),
  past('2022-01', '2022-10'),
];

function runInFolder(command, files) {
  const cwd = mkdtempSync(join(tmpdir(), 'study-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(cwd, name), bytes);
  return execFileSync('sh', ['-c', command], { cwd, stdio: 'pipe' }).toString();
}

inBrowser('a study in the workbench', (open) => {
  test('the example opens with the scenarios that suit it, for the book and each desk, and money stays money', async () => {
    const page = await open(server.url);
    expect(await page.getByRole('link', { name: 'API docs' }).evaluate((link) => link.href)).toBe(
      `${server.url}/docs`,
    );
    await press(page, 'Try an example');
    const answer = await server.askWith(EXAMPLE_FILES, { ...today, scenarios: suggested });
    await shows(page, RISKS, risksOf(answer));
    await shows(
      page,
      '.desks td:first-of-type',
      answer.portfolios.map(({ baseline }) => baseline.valueAtRisk),
    );
    expect(await field(page, 'Value of the book').count()).toBe(0);
    await field(page, 'Book or desk').selectOption({ label: answer.portfolios[1].name });
    await shows(page, RISKS, risksOf(answer.portfolios[1]));
  });

  test.skipIf(!curl)(
    'from dropped files to the report, and again with curl and on later prices',
    async () => {
      const page = await open(server.url, { refusals: [400] });
      const rows = EXAMPLE_FILES['prices.csv'].toString().trimEnd().split('\n');
      const files = {
        "last month's; prices.csv": rows.slice(0, -4).join('\n'),
        'holdings.csv': EXAMPLE_FILES['holdings.csv'],
      };
      await drop(page, files);
      await field(page, 'Period').selectOption({ label: 'The last 3 years' });
      await field(page, 'Estimator').selectOption('ledoitWolf');

      await press(page, 'Each sector +0.2');
      await field(page, 'Move').selectOption('correlation');
      await type(page, 'Name', 'Each sector at 0.85');
      await press(page, 'Financial crisis, 2008–09');
      await type(page, 'To', '2008-12');
      await field(page, 'With the volatilities of that time').check();
      await press(page, 'Add a scenario');
      await type(page, 'Name', 'Everything +0.1');
      await press(page, 'Shock', 'nav');
      await press(page, 'Add a shock');
      await field(page, 'Assets').selectOption('Technology');
      await field(page, 'Move, %').fill('-15');
      await type(page, 'Title of the report', 'For the committee');

      const settings = { ...today, sample: { last: 156 }, estimator: 'ledoitWolf' };
      const scenarios = [
        ...suggested
          .with(1, targeting({ eachGroup: true, correlation: 0.85 }))
          .with(3, { ...past('2008-09', '2008-12'), volatilities: 'then' }),
        targeting({ assetsGroup: 'all', shift: 0.1 }),
      ];
      const request = {
        ...settings,
        scenarios,
        historyWindow: 26,
        shocks: [{ assetsGroup: 'Technology', move: -0.15 }],
      };
      const answer = await server.askWith(files, request);
      const all = [answer.baseline, ...answer.scenarios];
      await shows(
        page,
        '#shock td.main',
        all.map(({ shock }) => shock.expectedProfit),
      );
      await press(page, 'Through time');
      await shows(
        page,
        '#history td.past',
        all.map(({ historyPercentile }) => 100 * (1 - historyPercentile)),
        10 * TWO_DECIMALS,
      );
      await says(page, '#history .level').toContain('Each sector at 0.85');

      await press(page, 'Limit', 'nav');
      const valueAtRiskLimit = Math.round(1.3 * answer.baseline.valueAtRisk);
      await field(page, 'Limit').fill(String(valueAtRiskLimit));
      const { departure } = await server.askWith(files, { ...settings, valueAtRiskLimit }, '/stress/reverse');
      await shows(
        page,
        '#limit .moves td:last-child',
        departure.largest.map(({ to }) => to),
        TWO_DECIMALS,
      );

      const report = await downloaded(page, 'Download report');
      const study = await downloaded(page, 'Save study');
      expect(Object.keys(JSON.parse(study)).filter((name) => /^assets|dates|portfolio/.test(name))).toEqual(
        [],
      );
      const command = await copiedCommand(page, '.saved');
      const folder = { ...files, 'study.json': study };
      expect(risksOf(JSON.parse(runInFolder(command, folder)))).toEqual(risksOf(answer));
      expect(runInFolder(`${command} -H 'Accept: text/html'`, folder)).toBe(report);

      await page.reload();
      await choose(page, { 'study.json': study });
      await says(page, '.welcome .target h3').toContain('for your study');
      await choose(page, EXAMPLE_FILES);
      const later = risksOf(await server.askWith(EXAMPLE_FILES, request));
      expect(later[0]).not.toBeCloseTo(answer.baseline.valueAtRisk, -1);
      await shows(page, RISKS, later);

      await page.setContent(report);
      await says(page, 'h1').toBe('For the committee');
      await shows(page, '.scenarios td.main', risksOf(answer));
      await shows(
        page,
        '.desks td:first-of-type',
        answer.portfolios.map(({ baseline }) => baseline.valueAtRisk),
      );
    },
  );

  test('a refused scenario leaves the others standing, an eased one says so, and a removal can be undone', async () => {
    const page = await open(server.url, { refusals: [400, 422] });
    const scenarios = [
      past('1987-10', '1987-11'),
      targeting({ assetsGroup: 'Technology', correlation: -0.9 }),
    ];
    // What a study leaves out has the service's default, and money is not multiplied by its value.
    const study = { periodsPerYear: 52, scenarios, historyWindow: 5000, portfolioValue: 1e6 };
    await choose(page, { ...EXAMPLE_FILES, 'mine.json': JSON.stringify(study) });
    const answer = await server.askWith(EXAMPLE_FILES, { periodsPerYear: 52, scenarios: scenarios.slice(1) });
    await shows(page, `${RISKS}:not(:empty)`, risksOf(answer));
    await says(page, '#scenarios .tag').toBe('refused eased');
    await says(page, '#scenario .fault').toMatch(/^From.*This period holds 0 .* run from 2005/);
    await press(page, 'Remove');
    await says(page, '#scenario').toContain('3 of the 3 targeted pairs');
    await press(page, 'Undo removal');
    await says(page, '#scenarios .tag').toBe('refused eased');

    await press(page, 'Through time');
    await press(page, 'Leave out the risk through time');
    await says(page, '#history .fault').toBe('');
    await press(page, 'Limit', 'nav');
    await field(page, 'Limit').fill('1e9');
    await says(page, '#limit .cautions').toContain('cannot break the limit');
  });
});
