/** One scenario: what was asked, what was eased, what else moved, and the proof that the result is valid. */
import type { JSX } from 'preact';
import {
  isEased,
  METHOD_TITLES,
  percentileCaption,
  scenarioCaption,
  spanCaption,
  warningsOf,
} from '../charts/captions.ts';
import { largestOf, reachFor, type Cells } from '../charts/cells.ts';
import { highest } from '../charts/comparison.ts';
import { amount, change, correlation, eigenvalue, exact, precise } from '../charts/format.ts';
import { Heatmap } from '../charts/heatmap.tsx';
import { Table } from '../charts/table.tsx';
import { MovesTable } from '../charts/tables.tsx';
import type { Diagnostics } from '../engine/correlation/diagnostics.ts';
import type { Exhibit, Exhibits } from '../study/value-at-risk/exhibits.ts';
import type { Study } from './findings.ts';

const HEATMAP_PX = 320;
const MOST_DESKS = 4;

interface PictureProps {
  readonly caption: string;
  readonly cells: Cells;
  readonly reach?: number;
  readonly exhibits: Exhibits;
}

export function Picture({
  caption,
  cells,
  reach,
  exhibits: { names, arrangement },
}: PictureProps): JSX.Element {
  return (
    <figure>
      <figcaption>
        {caption}
        {cells.side < names.length && ', averaged in blocks'}
      </figcaption>
      <Heatmap label={caption} width={HEATMAP_PX} {...{ names, cells, reach }} {...arrangement} />
    </figure>
  );
}

export function Validity({
  minEigenvalue,
  positiveDefinite,
  rank,
  averageCorrelation,
}: Diagnostics): JSX.Element {
  return (
    <>
      <h3>Proof of validity</h3>
      <p class="validity">
        The matrix is symmetric, with a diagonal of ones. Its smallest eigenvalue is{' '}
        <b>{eigenvalue(minEigenvalue)}</b>
        {positiveDefinite
          ? ', so it is positive definite.'
          : `, which is 0 within rounding: it is positive semi-definite, of rank ${exact(rank)}.`}{' '}
        Its mean correlation is {correlation(averageCorrelation)}.
      </p>
    </>
  );
}

function Changes({
  missed,
  moved,
  names,
  wasEased,
}: Exhibit & { names: string[]; wasEased: boolean }): JSX.Element {
  return (
    <>
      {missed && <h3>{missed.length === 0 || wasEased ? 'What was eased' : 'How near it came'}</h3>}
      {missed?.length === 0 && <p>Nothing: every target is met exactly.</p>}
      {missed && missed.length > 0 && (
        <MovesTable
          format={precise}
          moves={missed}
          names={names}
          head={['The furthest pairs', 'Asked', 'Got']}
        />
      )}
      <h3>{missed ? 'What else moved' : 'What moved'}</h3>
      {moved.length === 0 ? (
        <p>No {missed && 'other '}pair moved by as much as 0.005.</p>
      ) : (
        <MovesTable moves={moved} names={names} head={['The largest moves', 'Today', 'Stressed']} />
      )}
    </>
  );
}

export function Scenario({ request, answer, exhibits, comparison, at }: Study & { at: number }): JSX.Element {
  const { names } = exhibits;
  const [result, exhibit, warnings] = [answer.scenarios[at], exhibits.scenarios[at], warningsOf(answer, at)];
  const { valueAtRisk, details, diagnostics } = result;
  const desks = answer.portfolios ?? [];
  const books = highest(desks, MOST_DESKS, ({ scenarios }) => scenarios[at].valueAtRisk);
  return (
    <article id={`scenario-${at + 1}`} class="scenario">
      <h2>
        <span>{comparison.scenarios[at].name}</span>
        <span class="result">
          {amount(valueAtRisk)} <small>{change(valueAtRisk, answer.baseline.valueAtRisk)}</small>
        </span>
      </h2>
      <div class="beside">
        <div>
          <h3>What was asked</h3>
          <p class="asked">
            {scenarioCaption(request.scenarios[at], names)}{' '}
            {exhibit.missed && `Method: ${METHOD_TITLES[result.method]}. `}
            {details.observations && `That is ${spanCaption(details)}. `}
            {percentileCaption(result.historyPercentile)}
          </p>
          <Changes {...exhibit} names={names} wasEased={isEased(warnings)} />
          {books.length > 0 && (
            <Table
              class="small apart"
              rows={books}
              columns={[
                [desks.length > books.length ? 'The riskiest desks' : 'By desk', ({ name }) => name],
                ['Value at risk', ({ scenarios }) => amount(scenarios[at].valueAtRisk)],
                [
                  'Change',
                  ({ baseline, scenarios }) => change(scenarios[at].valueAtRisk, baseline.valueAtRisk),
                ],
              ]}
            />
          )}
          <Validity {...diagnostics.result} />
        </div>
        <Picture
          caption="The change from today"
          cells={exhibit.change}
          reach={reachFor(largestOf(exhibit.change))}
          exhibits={exhibits}
        />
      </div>
      {warnings.map(({ level, summary }) => level === 'caution' && <p class="caution">{summary}</p>)}
    </article>
  );
}
