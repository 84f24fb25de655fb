/** The same targets by each method: what it changed, how near it came, and its value at risk. */
import { barX, ruleX, text } from '@observablehq/plot';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Refusal, type Api, type Call, type Schemas } from '../api.ts';
import { amount, change, precise } from '../format.ts';
import type { Baseline, Book, Target } from '../market.ts';
import { Answered, Card, Fault, Faults, Notes } from '../parts/card.tsx';
import { Chart, INK } from '../parts/chart.tsx';
import { Exports } from '../parts/exports.tsx';
import { Heatmap, Legend } from '../parts/heatmap.tsx';
import { useTask } from '../use-task.ts';
import { TargetsEditor, USUAL_TARGET } from './targets.tsx';

const METHODS = [
  { method: 'nearest', title: 'Least change', summary: 'Meets the targets, and moves the rest least.' },
  { method: 'finger', title: 'Finger', summary: "Mixes each return with the group's mean." },
  { method: 'leon', title: 'León', summary: 'Finger, with the side effects stepped back.' },
  { method: 'angles', title: 'Angle substitution', summary: "Replaces the group's correlative angles." },
] as const;

/** Keeps the scale from magnifying mere rounding. */
const LEAST_REACH = 0.01;

/** With more assets a changed cell would be too small to see. */
const MOST_SHOWN = 40;

type ScenarioResult = Schemas['ScenarioResult'];

interface Result extends ScenarioResult {
  readonly call: Call<'/stress/var'>;
  readonly matrix: number[][];
  readonly differences: number[][];
  readonly warnings: Schemas['Warning'][];
}

/** One request for each method, so that one's refusal leaves the others standing. */
async function tryMethod(api: Api, book: Book, scenario: Schemas['Scenario']): Promise<Result | Refusal> {
  const call = { path: '/stress/var', request: { ...book, scenarios: [scenario] } } satisfies Call;
  try {
    const { scenarios, warnings } = await api.post(call.path, call.request);
    const matrix = scenarios[0].assetsCorrelationMatrix ?? [];
    const differences = matrix.map((row, i) =>
      row.map((value, j) => value - book.assetsCorrelationMatrix[i][j]),
    );
    return { ...scenarios[0], call, matrix, differences, warnings };
  } catch (error) {
    if (error instanceof Refusal && ['infeasible', 'not-converged'].includes(error.code)) return error;
    throw error;
  }
}

interface Comparison {
  readonly results: (Result | Refusal)[];
  readonly today: number;
  readonly worst: number;
  readonly targeted: number[];
  /** The largest change by any method: all heatmaps share one scale. */
  readonly reach: number;
  /** In a large market, the assets that changed most. */
  readonly shown?: number[];
}

async function compare(api: Api, book: Book, targets: Target[]): Promise<Comparison> {
  const results: Comparison['results'] = [];
  for (const { method, title } of METHODS)
    results.push(await tryMethod(api, book, { method, name: title, targets }));
  const extreme = await api.post('/stress/var', {
    ...book,
    scenarios: [{ method: 'worstCase' }],
    includeMatrices: false,
  });
  const changes = book.assetsNames.map((_, i) =>
    Math.max(
      0,
      ...results.flatMap((result) => (result instanceof Refusal ? [] : result.differences[i].map(Math.abs))),
    ),
  );
  const byChange = changes.map((_, at) => at + 1).sort((a, b) => changes[b - 1] - changes[a - 1]);
  return {
    results,
    today: extreme.baseline.valueAtRisk,
    worst: extreme.scenarios[0].valueAtRisk,
    targeted: targets.flatMap(({ assetsGroup }) => assetsGroup),
    reach: Math.max(LEAST_REACH, ...changes),
    shown: changes.length > MOST_SHOWN ? byChange.slice(0, MOST_SHOWN).sort((a, b) => a - b) : undefined,
  };
}

function RiskBars({ results, today, worst }: Comparison): JSX.Element {
  const bars = [
    { name: 'Today', value: today, fill: INK.faint },
    ...results.flatMap((result) =>
      result instanceof Refusal ? [] : [{ name: result.name, value: result.valueAtRisk, fill: INK.main }],
    ),
    { name: 'Worst case', value: worst, fill: INK.alarm },
  ];
  const marks = [
    barX(bars, { x: 'value', y: 'name', fill: 'fill' }),
    text(bars, {
      x: 'value',
      y: 'name',
      text: bars.map(({ value }) => amount(value)),
      textAnchor: 'start',
      dx: 6,
    }),
    ruleX([0]),
  ];
  const y = { domain: bars.map(({ name }) => name), label: null, tickSize: 0, padding: 0.25 };
  const label = `Value at risk. ${bars.map(({ name, value }) => `${name}: ${amount(value)}`).join('; ')}`;
  return (
    <Chart
      label={label}
      options={{
        height: 24 * bars.length,
        margin: 0,
        marginLeft: 120,
        marginRight: 84,
        x: { axis: null },
        y,
        marks,
      }}
    />
  );
}

function MethodResult({
  result,
  comparison,
  baseline,
}: {
  result: Result;
  comparison: Comparison;
  baseline: Baseline;
}): JSX.Element {
  const { name, valueAtRisk, departure, differences, matrix, call, warnings } = result;
  return (
    <>
      <Heatmap
        label={`Changes by ${name}`}
        names={baseline.assetsNames}
        matrix={differences}
        reach={comparison.reach}
        marked={comparison.targeted}
        only={comparison.shown}
      />
      <dl>
        <dt>Value at risk</dt>
        <dd>
          <b>{amount(valueAtRisk)}</b> {change(valueAtRisk, comparison.today)}
        </dd>
        <dt>Largest miss of a target</dt>
        <dd>{precise(departure.targeted?.maxAbsolute ?? 0)}</dd>
        <dt>Distance from the request</dt>
        <dd>{precise(departure.frobenius)}</dd>
      </dl>
      <Exports name={result.method} result={{ ...baseline, assetsCorrelationMatrix: matrix }} call={call} />
      <Notes notes={warnings.filter(({ code }) => code !== 'target-missed')} />
    </>
  );
}

export function ComparisonPanel({
  baseline,
  book,
  group,
}: {
  baseline: Baseline;
  book?: Book;
  group: number[];
}): JSX.Element {
  const [targets, setTargets] = useState([{ assetsGroup: group, correlation: USUAL_TARGET }]);
  const complete = targets.filter(({ assetsGroup }) => assetsGroup.length >= 2);
  const task = useTask(
    complete.length > 0 ? book : undefined,
    (api, request) => compare(api, request, complete),
    [targets],
  );
  const comparison = task.value;
  return (
    <Card id="comparison" title="Set targets, and compare the methods" tasks={[task]}>
      <TargetsEditor names={baseline.assetsNames} targets={targets} onChange={setTargets} />
      <Faults tasks={[task]} />
      {comparison && (
        <Answered by={task}>
          <h3>Value at risk, with the worst case over all correlations for scale</h3>
          <RiskBars {...comparison} />
          <div class="row">
            <h3 class="grow">
              What each method changed{comparison.shown && `, for the ${MOST_SHOWN} assets that changed most`}
            </h3>
            <Legend reach={comparison.reach} />
          </div>
          <div class="methods">
            {comparison.results.map((result, at) => (
              <article aria-label={METHODS[at].title}>
                <h4>{METHODS[at].title}</h4>
                <p class="hint">{METHODS[at].summary}</p>
                {result instanceof Refusal ? (
                  <Fault>{result.message}</Fault>
                ) : (
                  <MethodResult {...{ result, comparison, baseline }} />
                )}
              </article>
            ))}
          </div>
        </Answered>
      )}
    </Card>
  );
}
