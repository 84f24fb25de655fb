/** A group's bounds, and the matrix and value at risk on the way from the lower bounds through today to the upper. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { INK } from '../../charts/colours.ts';
import { Figures } from '../../charts/figures.tsx';
import { amount, change, correlation, pairName } from '../../charts/format.ts';
import { LineChart } from '../../charts/line-chart.tsx';
import { column, Table } from '../../charts/table.tsx';
import type { AnswerOf, Api, Call } from '../api.ts';
import { useMarket } from '../market.ts';
import { Answered, Card } from '../parts/card.tsx';
import { Exports } from '../parts/exports.tsx';
import { Verdict } from '../parts/verdict.tsx';
import { GroupPicker } from '../parts/group-picker.tsx';
import { MatrixView } from '../parts/matrix-view.tsx';
import { Warnings } from '../parts/notices.tsx';
import { useWidth } from '../parts/use-width.ts';
import type { Book, Group } from '../study.ts';
import { useTask } from '../use-task.ts';
import { PairsPanel } from './pairs.tsx';
import type { PanelProps } from './panel.ts';

/** The slider stops at the curve's own points, so every figure shown is the service's. */
const STEPS = 20;
const MOST_LISTED_MEMBERS = 20;
const MARKS = ['Lower', 'Today', 'Upper'];
const ENDS = ['Lower bounds', 'Today', 'Upper bounds'];

type Point = AnswerOf<'/stress/sensitivity'>['points'][number];

/** `position` is -1 at the lower bounds, 0 today, and 1 at the upper bounds. */
function describePosition(position: number): string {
  const end = `the ${position < 0 ? 'lower' : 'upper'} bounds`;
  if (position === 0) return 'today';
  return Math.abs(position) === 1
    ? `at ${end}`
    : `${Math.round(100 * Math.abs(position))}% of the way to ${end}`;
}

async function sweep(api: Api, book: Book, assetsGroup: Group): Promise<Point[]> {
  const toward = async (to: 'lower' | 'upper'): Promise<Point[]> =>
    (await api.post('/stress/sensitivity', { ...book, assetsGroup, from: 'baseline', to, points: STEPS + 1 }))
      .points;
  const [down, up] = await Promise.all([toward('lower'), toward('upper')]);
  return [...down.slice(1).reverse(), ...up];
}

function Curve({ points, position }: { points: Point[]; position: number }): JSX.Element {
  const [area, width] = useWidth();
  const values = points.map(({ valueAtRisk }) => valueAtRisk ?? 0);
  const dot = Math.round(STEPS * (1 + position));
  const marks = MARKS.map((text, at) => ({ text, at: at * STEPS }));
  return (
    <>
      <Figures
        items={[
          ['Value at risk', amount(values[dot])],
          ['Against today', change(values[dot], values[STEPS])],
          ["Group's average", correlation(points[dot].averageCorrelation)],
        ]}
      />
      <div ref={area}>
        {width > 0 && (
          <LineChart
            label="Value at risk from the lower to the upper bounds"
            height={210}
            lines={[{ values, colour: INK.main }]}
            {...{ width, dot, marks }}
          />
        )}
      </div>
    </>
  );
}

function BoundsTable({ group, matrices }: { group: number[]; matrices: number[][][] }): JSX.Element {
  const { names } = useMarket();
  const members = group.slice(0, MOST_LISTED_MEMBERS);
  const title = members.length < group.length ? `Pairs of the first ${members.length} members` : 'Pair';
  return (
    <div class="scroll short" tabIndex={0} role="group" aria-label="The bounds of each pair">
      <Table<number[]>
        rows={members.flatMap((i, at) => members.slice(at + 1).map((j) => [i, j]))}
        columns={[
          column(title, ([i, j]) => pairName(names, [i + 1, j + 1])),
          ...MARKS.map((mark, at) => column<number[]>(mark, ([i, j]) => correlation(matrices[at][i][j]))),
        ]}
      />
    </div>
  );
}

export function BoundsPanel({ book }: PanelProps): JSX.Element {
  const { usualGroup, membersOf } = useMarket();
  const [assetsGroup, setGroup] = useState(usualGroup);
  const [position, setPosition] = useState(0);
  const group = membersOf(assetsGroup);
  const ready = group.length >= 2 ? book : undefined;
  const market = {
    assetsNames: book?.assetsNames,
    assetsCorrelationMatrix: book?.assetsCorrelationMatrix,
    // A request without weights has no long and short.
    assetsGroup: group.map((asset) => asset + 1),
  };
  const call = {
    path: '/correlation/matrix/shrinkage',
    request: {
      ...market,
      targetBounds: position < 0 ? 'lower' : 'upper',
      shrinkageFactor: Math.abs(position),
    },
  } satisfies Call;

  const curve = useTask(ready, (api, request) => sweep(api, request, assetsGroup), [assetsGroup]);
  const moved = useTask(ready, (api) => api.post(call.path, call.request), [assetsGroup, position]);
  const bounds = useTask(
    ready,
    async (api, { assetsCorrelationMatrix: today }) => {
      const answer = await api.post('/correlation/matrix/bounds', market);
      const {
        assetsCorrelationMatrixLowerBounds: lower,
        assetsCorrelationMatrixUpperBounds: upper,
        warnings,
      } = answer;
      return { group, matrices: [lower, today, upper], warnings };
    },
    [assetsGroup],
  );
  const matrix = moved.value?.assetsCorrelationMatrix ?? book?.assetsCorrelationMatrix;
  const stressPair = (pair: Group, end: number): void => {
    setGroup(pair);
    setPosition(end);
    document.querySelector<HTMLElement>('#bounds [type=range]')?.focus();
  };
  return (
    <>
      <Card
        id="bounds"
        title="How far can a group move?"
        tasks={[curve, bounds, moved]}
        hint="Every other correlation stays as it is, and the matrix stays valid."
      >
        <div class="fields">
          <GroupPicker label="The group" group={assetsGroup} onChange={setGroup} />
          {group.length < 2 && <p class="hint">Choose two assets or more.</p>}
        </div>
        <div class="halves">
          <div class="stack">
            <Answered by={moved}>
              {matrix && (
                <MatrixView
                  label={`Correlations ${describePosition(position)}`}
                  matrix={matrix}
                  marked={group}
                />
              )}
            </Answered>
            <div class="slider">
              <input
                type="range"
                min={-1}
                max={1}
                step={1 / STEPS}
                value={position}
                aria-label="Stress"
                aria-valuetext={describePosition(position)}
                onInput={(event) => setPosition(event.currentTarget.valueAsNumber)}
              />
              {ENDS.map((label, at) => (
                <button class="link" onClick={() => setPosition(at - 1)}>
                  {label}
                </button>
              ))}
            </div>
          </div>
          <div class="stack">
            <Answered by={curve}>
              {curve.value && <Curve points={curve.value} position={position} />}
            </Answered>
            <Answered by={bounds}>
              {bounds.value && <BoundsTable {...bounds.value} />}
              <Warnings of={bounds.value?.warnings} />
            </Answered>
            {moved.value && <Verdict {...moved.value.diagnostics.result} />}
            <Exports name="correlations" matrix={moved.state === 'done' ? matrix : undefined} call={call} />
          </div>
        </div>
      </Card>
      <PairsPanel book={book} onPair={stressPair} />
    </>
  );
}
