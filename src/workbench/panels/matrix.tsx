/** The matrix where the slider stands, with its validity and eigenvalues. */
import { rectY, ruleY } from '@observablehq/plot';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { AnswerOf, Call } from '../api.ts';
import { correlation, precise } from '../format.ts';
import type { Baseline } from '../market.ts';
import { Answered, Card, Faults } from '../parts/card.tsx';
import { Chart, INK } from '../parts/chart.tsx';
import { Exports } from '../parts/exports.tsx';
import { Heatmap, Legend } from '../parts/heatmap.tsx';
import { useTask, type Task } from '../use-task.ts';
import { describePosition } from './group.tsx';

type Validation = AnswerOf<'/correlation/matrix/validation'>;

function Validity({ valid, eigenvalues, diagnostics: { input } }: Validation): JSX.Element {
  const descending = eigenvalues.toReversed();
  const colour = (_: number, at: number): string =>
    at < descending.length - input.negativeEigenvalues ? INK.main : INK.alarm;
  const bars = rectY(descending, {
    x1: (_, at) => at + 0.15,
    x2: (_, at) => at + 0.85,
    y: (value: number) => value,
    fill: colour,
    // Keeps hundreds of bars visible.
    stroke: colour,
  });
  const y = { type: 'sqrt', ticks: 4, label: null } as const;
  return (
    <>
      <p class={valid ? 'verdict' : 'verdict invalid'}>
        {valid ? `✓ Valid${input.positiveDefinite ? '' : ', singular'}` : '✕ Not valid'}
      </p>
      <div>
        <h3>Eigenvalues</h3>
        <Chart
          label="The eigenvalues, largest first"
          options={{
            height: 120,
            margin: 8,
            marginLeft: 32,
            x: { axis: null },
            y,
            marks: [bars, ruleY([0])],
          }}
        />
      </div>
      <dl>
        <dt>Smallest</dt>
        <dd>{precise(input.minEigenvalue)}</dd>
        <dt>Largest</dt>
        <dd>{precise(input.maxEigenvalue)}</dd>
        <dt>Rank</dt>
        <dd>
          {input.rank} of {eigenvalues.length}
        </dd>
        <dt>Mean pair</dt>
        <dd>{correlation(input.averageCorrelation)}</dd>
      </dl>
    </>
  );
}

interface Shown {
  readonly position: number;
  readonly result: Baseline;
  readonly validation?: Validation;
}

interface MatrixProps {
  readonly baseline: Baseline;
  readonly check: Task<Validation>;
  readonly group: number[];
  readonly position: number;
}

export function MatrixPanel({ baseline, check, group, position }: MatrixProps): JSX.Element {
  const [isZoomed, setZoomed] = useState(false);

  const isMoved = position !== 0 && group.length >= 2;
  const move: Call<'/correlation/matrix/shrinkage'> = {
    path: '/correlation/matrix/shrinkage',
    request: {
      ...baseline,
      assetsGroup: group,
      targetBounds: position < 0 ? 'lower' : 'upper',
      shrinkageFactor: Math.abs(position),
    },
  };
  const moved = useTask(
    isMoved ? position : undefined,
    async (api): Promise<Shown> => {
      const { assetsCorrelationMatrix } = await api.post(move.path, move.request);
      const result = { ...baseline, assetsCorrelationMatrix };
      return { position, result, validation: await api.post('/correlation/matrix/validation', result) };
    },
    [group],
  );

  const source = isMoved ? moved : check;
  const shown = (isMoved && moved.value) || { position: 0, result: baseline, validation: check.value };
  const conflict = check.value?.conflict?.assets;
  const marked = conflict ?? group;
  const tasks = [check, moved];
  return (
    <Card id="matrix" title={`Correlations ${describePosition(shown.position)}`} tasks={tasks}>
      <Faults tasks={tasks} />
      <Answered by={source}>
        <div class="matrix-view">
          <Heatmap
            label="Correlations"
            names={baseline.assetsNames}
            matrix={shown.result.assetsCorrelationMatrix}
            marked={marked}
            only={isZoomed && marked.length > 0 ? marked : undefined}
          />
          <aside>{shown.validation && <Validity {...shown.validation} />}</aside>
        </div>
      </Answered>
      <div class="row foot">
        <Legend />
        <label class="hint grow">
          <input type="checkbox" checked={isZoomed} onChange={() => setZoomed(!isZoomed)} /> Only the{' '}
          {conflict ? 'conflict' : 'group'}
        </label>
        <Exports
          name="correlations"
          result={source.state === 'done' && !conflict ? shown.result : undefined}
          call={isMoved ? move : { path: '/correlation/matrix/validation', request: baseline }}
        />
      </div>
    </Card>
  );
}
