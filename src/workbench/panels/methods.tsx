/** The same targets by each method: what it changed, how near it came, and its value at risk. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { METHOD_TITLES } from '../../charts/captions.ts';
import { amount, change, precise } from '../../charts/format.ts';
import { RiskBar } from '../../charts/risk-bar.tsx';
import { column, Table } from '../../charts/table.tsx';
import { attempt, Refusal, type Api, type Call, type Schemas, type Warning } from '../api.ts';
import { useMarket } from '../market.ts';
import { Answered, Card } from '../parts/card.tsx';
import { Exports } from '../parts/exports.tsx';
import { MatrixView } from '../parts/matrix-view.tsx';
import { Fault, Warnings } from '../parts/notices.tsx';
import { TargetsEditor } from '../parts/targets.tsx';
import type { Book, Scenario, Target } from '../study.ts';
import { useTask } from '../use-task.ts';
import type { PanelProps } from './panel.ts';

const METHODS = [
  { method: 'nearest', summary: 'Meets the targets, and moves the rest least.' },
  { method: 'entropy', summary: 'Meets them, and spreads to related assets.' },
  { method: 'finger', summary: "Mixes each return with the group's mean." },
  { method: 'leon', summary: 'Finger, with the side effects stepped back.' },
  { method: 'angles', summary: "Replaces the group's correlative angles." },
] as const;

const USUAL_CORRELATION = 0.9;

/** With more assets a changed cell would be too small to see. */
const MOST_SHOWN = 24;

type Result = Schemas['ScenarioResult'] & { call: Call; matrix: number[][]; warnings: Warning[] };

interface Comparison {
  readonly results: (Result | Refusal)[];
  readonly baseline: number[][];
  readonly today: number;
  readonly worst: number;
  /** The largest change by any method: all heatmaps share one scale. */
  readonly reach: number;
  /** The assets that changed most. */
  readonly shown: number[];
}

/** One request for each method, so that one's refusal leaves the others standing. */
async function tryMethod(api: Api, book: Book, scenario: Scenario): Promise<Result | Refusal> {
  const call = {
    path: '/stress/var',
    request: { ...book, scenarios: [{ ...scenario, name: METHOD_TITLES[scenario.method] }] },
  } satisfies Call;
  const answer = await attempt(api.post(call.path, call.request));
  if (answer instanceof Refusal) return answer;
  const [result] = answer.scenarios;
  const warnings = answer.warnings.filter((each) => each.scenario);
  return { ...result, call, matrix: result.assetsCorrelationMatrix ?? [], warnings };
}

async function compare(api: Api, book: Book, targets: Target[], held: number[]): Promise<Comparison> {
  const results: Comparison['results'] = [];
  for (const { method } of METHODS) {
    const canEase = method === 'nearest' || method === 'entropy';
    results.push(
      await tryMethod(
        api,
        book,
        canEase ? { method, targets, ifImpossible: 'closest' } : { method, targets },
      ),
    );
  }
  const extreme = await api.post('/stress/var', {
    ...book,
    scenarios: [{ method: 'worstCase' }],
    includeMatrices: false,
  });
  const baseline = book.assetsCorrelationMatrix;
  const matrices = results.flatMap((result) => (result instanceof Refusal ? [] : [result.matrix]));
  const changes = baseline.map((row, i) =>
    Math.max(0, ...matrices.flatMap((matrix) => row.map((value, j) => Math.abs(matrix[i][j] - value)))),
  );
  return {
    results,
    baseline,
    today: extreme.baseline.valueAtRisk,
    worst: extreme.scenarios[0].valueAtRisk,
    reach: Math.max(...changes),
    shown: held.toSorted((a, b) => changes[b] - changes[a]).slice(0, MOST_SHOWN),
  };
}

function MethodsTable({ results, today, worst }: Comparison): JSX.Element {
  return (
    <Table<Pick<Result, 'name' | 'valueAtRisk'> & Partial<Result>>
      class="comparison"
      rows={[
        { name: 'Today', valueAtRisk: today },
        ...results.flatMap((each) => (each instanceof Refusal ? [] : [each])),
        { name: 'The worst of all correlations', valueAtRisk: worst },
      ]}
      columns={[
        column('Method', ({ name }) => name),
        column('', ({ valueAtRisk }) => <RiskBar value={valueAtRisk} today={today} most={worst} />, 'bars'),
        column('Value at risk', ({ valueAtRisk }) => amount(valueAtRisk), 'main'),
        column('Change', ({ valueAtRisk }) => valueAtRisk !== today && change(valueAtRisk, today), 'change'),
        column(
          'Largest miss',
          ({ departure }) => departure && precise(departure.targeted?.maxAbsolute ?? 0),
          'optional',
        ),
        column('Distance', ({ departure }) => departure && precise(departure.frobenius), 'optional'),
      ]}
    />
  );
}

export function MethodsPanel({ book }: PanelProps): JSX.Element {
  const { usualGroup, held } = useMarket();
  const [targets, setTargets] = useState<Target[]>([
    { assetsGroup: usualGroup, correlation: USUAL_CORRELATION },
  ]);
  const task = useTask(book, (api, request) => compare(api, request, targets, held), [targets]);
  const comparison = task.value;
  return (
    <Card id="methods" title="The same targets by five methods" tasks={[task]}>
      <TargetsEditor targets={targets} onChange={setTargets} />
      {comparison && (
        <Answered by={task}>
          <div class="scroll">
            <MethodsTable {...comparison} />
          </div>
          <h3>
            What each method changed
            {held.length > MOST_SHOWN && `, for the ${MOST_SHOWN} assets that changed most`}
          </h3>
          <div class="methods">
            {METHODS.map(({ method, summary }, at) => {
              const result = comparison.results[at];
              return (
                <article class="stack" aria-label={METHOD_TITLES[method]}>
                  <h4>{METHOD_TITLES[method]}</h4>
                  <p class="hint">{summary}</p>
                  {result instanceof Refusal ? (
                    <Fault refusal={result} />
                  ) : (
                    <>
                      <MatrixView
                        label={`Changes by ${METHOD_TITLES[method]}`}
                        matrix={result.matrix}
                        from={comparison.baseline}
                        reach={comparison.reach}
                        only={comparison.shown}
                      />
                      <Exports name={method} matrix={result.matrix} call={result.call} />
                      <Warnings of={result.warnings.filter(({ code }) => code !== 'target-missed')} />
                    </>
                  )}
                </article>
              );
            })}
          </div>
        </Answered>
      )}
    </Card>
  );
}
