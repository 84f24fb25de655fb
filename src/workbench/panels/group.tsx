/** A group's bounds, and value at risk on the way from the lower bounds through today to the upper bounds. */
import { dot, lineY, ruleX } from '@observablehq/plot';
import type { JSX } from 'preact';
import type { AnswerOf, Api } from '../api.ts';
import { amount, change, correlation } from '../format.ts';
import { pairName, type Baseline, type Book } from '../market.ts';
import { AssetPicker } from '../parts/asset-picker.tsx';
import { Answered, Card, Faults, Notes } from '../parts/card.tsx';
import { Chart, INK } from '../parts/chart.tsx';
import { useTask } from '../use-task.ts';

/** The slider stops at the curve's own points, so every figure shown is the service's. */
const STEPS = 20;
const MOST_LISTED_MEMBERS = 20;

/** The axis spans at least this share of today's figure, so that a flat curve looks flat. */
const LEAST_SPAN = 0.02;

interface Point {
  readonly position: number;
  readonly average: number;
  readonly valueAtRisk: number;
}

export function describePosition(position: number): string {
  const end = `the ${position < 0 ? 'lower' : 'upper'} bounds`;
  if (position === 0) return 'today';
  return Math.abs(position) === 1
    ? `at ${end}`
    : `${Math.round(100 * Math.abs(position))}% of the way to ${end}`;
}

async function sweep(api: Api, book: Book, assetsGroup: number[]): Promise<Point[]> {
  const toward = async (to: 'lower' | 'upper', sign: number): Promise<Point[]> => {
    const request = { ...book, assetsGroup, from: 'baseline', to, points: STEPS + 1 } as const;
    return (await api.post('/stress/sensitivity', request)).points.map((point) => ({
      position: sign * point.shrinkageFactor,
      average: point.averageCorrelation,
      valueAtRisk: point.valueAtRisk ?? 0,
    }));
  };
  const [down, up] = await Promise.all([toward('lower', -1), toward('upper', 1)]);
  return [...down.slice(1).reverse(), ...up];
}

function Curve({ points, position }: { points: Point[]; position: number }): JSX.Element {
  const [today, here] = [points[STEPS], points[Math.round(STEPS * (1 + position))]];
  const channels = { x: 'position', y: 'valueAtRisk' };
  const marks = [
    ruleX([0], { stroke: INK.faint, strokeDasharray: '3 3' }),
    lineY(points, { ...channels, stroke: INK.main, strokeWidth: 2 }),
    dot([here], { ...channels, r: 6, fill: INK.alarm, stroke: 'white', strokeWidth: 2 }),
  ];
  const values = [
    ...points.map(({ valueAtRisk }) => valueAtRisk),
    ...[-1, 1].map((side) => today.valueAtRisk * (1 + side * LEAST_SPAN)),
  ];
  const domain = [Math.min(...values), Math.max(...values)];
  const y = { domain, grid: true, ticks: 4, nice: true, tickFormat: '~s', label: null };
  return (
    <>
      <dl class="figures">
        <div>
          <dt>Value at risk</dt>
          <dd>{amount(here.valueAtRisk)}</dd>
        </div>
        <div>
          <dt>Against today</dt>
          <dd>{change(here.valueAtRisk, today.valueAtRisk)}</dd>
        </div>
        <div>
          <dt>Group's average</dt>
          <dd>{correlation(here.average)}</dd>
        </div>
      </dl>
      <Chart
        label="Value at risk from the lower to the upper bounds"
        options={{ height: 230, margin: 10, marginLeft: 50, x: { axis: null }, y, marks }}
      />
    </>
  );
}

interface Bounds {
  readonly group: number[];
  readonly today: number[][];
  readonly answer: AnswerOf<'/correlation/matrix/bounds'>;
}

function BoundsTable({ names, group, today, answer }: Bounds & { names: string[] }): JSX.Element {
  const members = group.slice(0, MOST_LISTED_MEMBERS);
  const matrices = [
    answer.assetsCorrelationMatrixLowerBounds,
    today,
    answer.assetsCorrelationMatrixUpperBounds,
  ];
  return (
    <div class="scroll short" tabIndex={0} role="group" aria-label="The bounds of each pair">
      <table>
        <thead>
          <tr>
            <th>{members.length < group.length ? `Pairs of the first ${members.length} members` : 'Pair'}</th>
            <th>Lower</th>
            <th>Today</th>
            <th>Upper</th>
          </tr>
        </thead>
        <tbody>
          {members.flatMap((i, at) =>
            members.slice(at + 1).map((j) => (
              <tr>
                <th>{pairName(names, [i, j])}</th>
                {matrices.map((matrix) => (
                  <td>{correlation(matrix[i - 1][j - 1])}</td>
                ))}
              </tr>
            )),
          )}
        </tbody>
      </table>
    </div>
  );
}

interface GroupProps {
  readonly names: string[];
  readonly valid?: Baseline;
  readonly book?: Book;
  readonly group: number[];
  /** -1 at the lower bounds, 0 today, 1 at the upper bounds. */
  readonly position: number;
  readonly onGroup: (group: number[]) => void;
  readonly onPosition: (position: number) => void;
}

export function GroupPanel({
  names,
  valid,
  book,
  group,
  position,
  onGroup,
  onPosition,
}: GroupProps): JSX.Element {
  const hasPair = group.length >= 2;
  const curve = useTask(hasPair ? book : undefined, (api, request) => sweep(api, request, group), [group]);
  const bounds = useTask(
    hasPair ? valid : undefined,
    async (api, baseline): Promise<Bounds> => ({
      group,
      today: baseline.assetsCorrelationMatrix,
      answer: await api.post('/correlation/matrix/bounds', { ...baseline, assetsGroup: group }),
    }),
    [group],
  );
  return (
    <Card id="group" title="How far can a group move?" tasks={[curve, bounds]}>
      <AssetPicker label="The group" names={names} chosen={group} onChange={onGroup} />
      <Faults tasks={[curve, bounds]} />
      {!hasPair && <p class="hint">Choose two assets or more. Every other correlation stays as it is.</p>}
      <Answered by={curve}>{curve.value && <Curve points={curve.value} position={position} />}</Answered>
      <div class="slider">
        <input
          type="range"
          min={-1}
          max={1}
          step={1 / STEPS}
          value={position}
          aria-label="Stress"
          aria-valuetext={describePosition(position)}
          onInput={(event) => onPosition(event.currentTarget.valueAsNumber)}
        />
        {['Lower bounds', 'Today', 'Upper bounds'].map((label, at) => (
          <button class="link" onClick={() => onPosition(at - 1)}>
            {label}
          </button>
        ))}
      </div>
      <Answered by={bounds}>
        {bounds.value && <BoundsTable names={names} {...bounds.value} />}
        <Notes notes={bounds.value?.answer.warnings} />
      </Answered>
    </Card>
  );
}
