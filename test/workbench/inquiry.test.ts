/** The page asks for a study in parts. Put together, they must be what one call with the whole study gives. */
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Api } from '../../src/workbench/api.ts';
import { readData } from '../../src/workbench/data.ts';
import { Inquiry, settingsOf } from '../../src/workbench/inquiry.ts';
import { curedFields } from '../../src/workbench/messages.ts';
import { outcomesOf } from '../../src/workbench/outcomes.ts';
import { atFrequency, studyCall } from '../../src/workbench/study.ts';
import { RELEASED_FILES, sharedServer } from '../support/workbench.ts';

const server = sharedServer();
const api = new Api('', new AbortController().signal);

let fetched;
beforeEach(() => {
  vi.stubGlobal('document', { baseURI: `${server.url}/` });
  fetched = vi.spyOn(globalThis, 'fetch');
});
afterEach(() => {
  vi.unstubAllGlobals();
  fetched.mockRestore();
});

const targeting = (name, target) => ({ name, method: 'nearest', targets: [target], ifImpossible: 'closest' });
const STUDY = {
  sample: { last: 104 },
  confidenceLevel: 0.99,
  horizonDays: 10,
  historyWindow: 26,
  backtest: { window: 104 },
  valueAtRiskLimit: 3e6,
  benchmark: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1],
  shocks: [{ assetsGroup: 'Financials', move: -0.15 }],
  scenarios: [
    { name: 'Plausible', method: 'plausible' },
    targeting('Hedges', { assetsGroup: 'long', otherGroup: 'short', scale: 0.75 }),
    { name: '2008', method: 'historical', from: '2008-09', to: '2009-03', volatilities: 'then' },
    { ...targeting('Sectors', { eachGroup: true, shift: 0.1 }), volatilityMultiplier: 2 },
  ],
};

async function begin() {
  const files = Object.entries(RELEASED_FILES).map(([name, bytes]) => new File([bytes], name));
  const data = await readData(api, files, {});
  const inquiry = new Inquiry(data);
  async function ask(edited, show = () => {}) {
    fetched.mockClear();
    const figuresOf = (findings) => outcomesOf(findings, edited, data.names);
    const outcomes = figuresOf(await inquiry.learn(api, edited, (part) => show(figuresOf(part))));
    const calls = await Promise.all(
      fetched.mock.calls.map(async ([, { body }]) => ({
        hasFiles: body instanceof FormData,
        ...JSON.parse(body instanceof FormData ? await body.get('request').text() : body),
      })),
    );
    const sent = calls.map(({ hasFiles, scenarios = [] }) => [
      hasFiles,
      ...scenarios.map(({ name }) => name),
    ]);
    return { outcomes, sent };
  }
  const whole = (edited) => api.post('/stress/var', studyCall(data, edited).request, files);
  return { data, ask, whole };
}

/** Every figure, to seven digits. The rest names a scenario, or tells how its matrix was found. */
const figures = (value) =>
  JSON.parse(
    JSON.stringify(value, (field, each) => {
      if (['name', 'assetsCorrelationMatrix', 'diagnostics', 'departure', 'solver'].includes(field))
        return undefined;
      return typeof each === 'number'
        ? Number(each.toPrecision(7)) * Number(Math.abs(each) > 1e-6) + 0
        : each;
    }),
  );

function expectAsOneCall({ today, scenarios, history, backtest, assumptions, warnings }, answer) {
  expect(figures([today.risk, ...scenarios.map(({ risk }) => risk)])).toEqual(
    figures([answer.baseline, ...answer.scenarios]),
  );
  expect(figures([today, ...scenarios].map(({ desks }) => desks[1]))).toEqual(
    figures([answer.portfolios[1].baseline, ...answer.portfolios[1].scenarios]),
  );
  expect(figures({ history, backtest, assumptions })).toEqual(
    figures({ history: answer.history, backtest: answer.backtest, assumptions: answer.assumptions }),
  );
  const said = (list) => list.map(({ summary }) => summary).sort();
  expect(said(warnings)).toEqual(said(answer.warnings));
}

test('today comes first, and the rows fill as their answers come', async () => {
  const { ask, whole } = await begin();
  const filled = new Set();
  const { outcomes } = await ask(STUDY, ({ scenarios }) =>
    filled.add(scenarios.filter(({ risk }) => risk).length),
  );
  expect([...filled]).toEqual([0, 2, 4]);
  expectAsOneCall(outcomes, await whole(STUDY));
});

test.each([
  ['the confidence level', { confidenceLevel: 0.9 }, [[false], [false]]],
  ["Student's t", { degreesOfFreedom: 4 }, [[false], [false]]],
  ['the limit', { valueAtRiskLimit: 5e6 }, []],
  ['the window', { historyWindow: 52 }, [[true]]],
  ['a name', { scenarios: STUDY.scenarios.with(0, { name: 'Bad', method: 'plausible' }).slice(0, 2) }, []],
  [
    'a target',
    { scenarios: STUDY.scenarios.with(1, targeting('All', { assetsGroup: 'all', towardOne: 0.5 })) },
    [[false, 'All']],
  ],
  [
    'a past period',
    { scenarios: STUDY.scenarios.with(2, { ...STUDY.scenarios[2], to: '2009-06' }) },
    [[true, '2008']],
  ],
])('a change of %s asks only for what it changed', async (_, change, expected) => {
  const { ask, whole } = await begin();
  await ask(STUDY);
  const edited = { ...STUDY, ...change };
  const { outcomes, sent } = await ask(edited);
  expect(sent).toEqual(expected);
  expectAsOneCall(outcomes, await whole(edited));
});

test('another horizon asks anew only for the worst losses', async () => {
  const study = { ...STUDY, shocks: undefined };
  const { ask, whole } = await begin();
  await ask(study);
  const edited = { ...study, horizonDays: 12 };
  expect(settingsOf(edited)).toEqual(settingsOf(study));
  const { outcomes, sent } = await ask(edited);
  expect(sent).toEqual([[false], [true, '2008']]);
  expectAsOneCall(outcomes, await whole(edited));
  expect(settingsOf({ ...STUDY, horizonDays: 12 })).not.toEqual(settingsOf(STUDY));
});

test('a cure mends its own scenario, though its call had only some of them', async () => {
  const impossible = {
    name: 'Apart',
    method: 'nearest',
    targets: [{ assetsGroup: 'Technology', correlation: -0.9 }],
  };
  const study = { scenarios: [STUDY.scenarios[2], STUDY.scenarios[1], impossible] };
  const { ask } = await begin();
  const { scenarios } = (await ask(study)).outcomes;
  expect(scenarios.map(({ tag }) => tag === 'refused')).toEqual([false, false, true]);

  const cured = curedFields(study, scenarios[2].refusal.problem.cures[0]);
  expect(cured.scenarios.slice(0, 2)).toEqual(study.scenarios.slice(0, 2));
  const { outcomes, sent } = await ask(cured);
  expect(sent).toEqual([[false, 'Apart']]);
  expect(outcomes.scenarios[2].risk.valueAtRisk).toBeGreaterThan(0);
});

test('at another frequency two years stay two years, and come back as they were', async () => {
  const study = {
    sample: { last: 104 },
    historyWindow: 26,
    scenarios: [{ method: 'worstWindow', length: 52 }],
  };
  const { data } = await begin();
  const monthly = atFrequency(study, 'monthly', data);
  expect(monthly).toEqual({
    frequency: 'monthly',
    sample: { last: 24 },
    historyWindow: 6,
    scenarios: [{ method: 'worstWindow', length: 12 }],
  });
  expect(atFrequency(monthly, undefined, data)).toEqual(study);
});
