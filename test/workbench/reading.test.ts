/** How files are read is shown, can be corrected, and is kept for the next export. */
import { expect, test } from 'vitest';
import { inBrowser } from '../support/browser.ts';
import {
  choose,
  downloaded,
  field,
  press,
  RELEASED_FILES,
  RELEASED_STUDY,
  RISKS,
  risksOf,
  says,
  sharedServer,
  shows,
  TODAY,
} from '../support/workbench.ts';

const server = sharedServer();
const prices = { 'prices.csv': RELEASED_FILES['prices.csv'] };
const TOTALS = '#reading .figures dd:not(.hint)';
const TWO_CURRENCIES = 'Ticker,Currency,Value\nGold,USD,1000000\nElm Gas,EUR,500000';

/** The risk of these amounts, with no holdings file to misread. */
async function riskOf(values) {
  const positions = Object.entries(values).map(([asset, value]) => ({ asset, value }));
  const settings = { sample: { last: 104 }, confidenceLevel: 0.99, horizonDays: 10 };
  return (await server.askWith(prices, { ...settings, positions })).baseline.valueAtRisk;
}

inBrowser('the reading of files in the workbench', (open) => {
  test('a corrected role, a proxy, a typed position and the limit are saved, and read the next export', async () => {
    const march = `Ticker,Col A,Col B
Gold,900000,1000000
Elm Gas,-450000,-500000
Private loan,150000,200000`;
    const april = `Col B,Ticker,Col A
300000,Private loan,150000
1100000,Gold,900000
-400000,Elm Gas,-450000`;
    const page = await open(server.url, { refusals: [400, 422] });
    await choose(page, { ...prices, 'march.csv': march });
    await says(page, '#reading h2').toBe('How march.csv is read');
    await says(page, '.preview tbody tr:first-child td').toBe('Gold 900000 1000000');
    await field(page, 'Role of Col B').selectOption('value');
    await shows(page, TOTALS, [2, 500_000, 1_500_000, 1]);

    await says(page, '#blocked .fault').toContain('Private loan');
    await field(page, 'Leave out holdings that have no prices and no proxy').check();
    await shows(page, TODAY, [await riskOf({ Gold: 1e6, 'Elm Gas': -5e5 })]);
    await says(page, '#answers .cautions').toContain('Private loan');
    await field(page, 'Proxy for Private loan').selectOption('Gold');
    await shows(page, TOTALS, [3, 700_000, 1_700_000, 0]);
    await field(page, 'Limit, if any').fill('250000');
    await press(page, 'Holdings', 'nav');
    await field(page, 'Position in Elm Gas').fill('-600000');
    await shows(page, '#holdings .total', [await riskOf({ Gold: 1.2e6, 'Elm Gas': -6e5 })]);
    const study = await downloaded(page, 'Save study');

    await page.reload();
    await choose(page, { ...prices, 'april.csv': april, 'study.json': study });
    const expected = await riskOf({ Gold: 1.4e6, 'Elm Gas': -6e5 });
    await shows(page, TODAY, [expected]);
    expect(await page.locator('#reading').count()).toBe(0);
    expect(await field(page, 'Limit, if any').inputValue()).toBe('250000');
    const answer = await server.askWith({ ...prices, 'april.csv': april }, JSON.parse(study));
    expect(answer.baseline.limitUsed).toBeCloseTo(expected / 250_000, 9);
    await shows(page, RISKS, risksOf(answer));

    await press(page, 'Go back to the file');
    await shows(page, TODAY, [await riskOf({ Gold: 1.4e6, 'Elm Gas': -4e5 })]);
  });

  test('a proxy is offered for a holding without prices, and not for an option without a delta', async () => {
    const book = 'Ticker,Type,Market Value\nGold,Stock,900000\nElm Gas,Option,4000\nPrivate loan,Loan,150000';
    const page = await open(server.url, { refusals: [400, 422] });
    await choose(page, { ...prices, 'book.csv': book });
    await field(page, 'Leave out holdings that have no prices and no proxy').check();
    await shows(page, TOTALS, [1, 900_000, 900_000, 2]);
    expect(await page.getByText(/^Proxy for/).allTextContents()).toEqual([
      expect.stringMatching(/^Proxy for Private loan/),
    ]);
  });

  test('a rate that no file gives is typed, and saved', async () => {
    const page = await open(server.url, { refusals: [400, 422] });
    await choose(page, { ...prices, 'holdings.csv': TWO_CURRENCIES });
    await field(page, 'Base currency').fill('usd');
    await field(page, 'Base currency').press('Enter');
    await field(page, 'USD for 1 EUR').fill('1.1');
    await shows(page, TODAY, [await riskOf({ Gold: 1e6, 'Elm Gas': 550_000 })]);
    expect(JSON.parse(await downloaded(page, 'Save study'))).toMatchObject({
      baseCurrency: 'USD',
      exchangeRates: { EUR: 1.1 },
    });
  });

  test('what is typed at the moment when a reading comes in is kept', async () => {
    const page = await open(server.url, { refusals: [400, 422] });
    await choose(page, { ...prices, 'holdings.csv': TWO_CURRENCIES });
    await field(page, 'Base currency').fill('usd');
    await page.locator('#reading[aria-busy=false]').evaluate((card) => {
      const observer = new MutationObserver(() => {
        if (card.ariaBusy === 'true') return;
        observer.disconnect();
        const rate = card.querySelector('[aria-label="USD for 1 EUR"]');
        rate.value = '1.1';
        rate.dispatchEvent(new Event('input'));
      });
      observer.observe(card, { attributeFilter: ['aria-busy'] });
    });
    await field(page, 'Base currency').press('Enter');
    await shows(page, TODAY, [await riskOf({ Gold: 1e6, 'Elm Gas': 550_000 })]);
  });

  test('a study that release 0.2.0 saved opens whole, and is saved as it was', async () => {
    const page = await open(server.url, { refusals: [400] });
    await choose(page, { ...RELEASED_FILES, 'study.json': RELEASED_STUDY });
    const study = JSON.parse(RELEASED_STUDY);
    const answer = await server.askWith(RELEASED_FILES, study);
    await shows(page, RISKS, risksOf(answer));
    expect(await field(page, 'Title of the report').inputValue()).toBe(study.title);
    await press(page, 'Shock', 'nav');
    await shows(
      page,
      '#shock td.main',
      [answer.baseline, ...answer.scenarios].map(({ shock }) => shock.expectedProfit),
    );
    expect(JSON.parse(await downloaded(page, 'Save study'))).toEqual(study);
  });
});
