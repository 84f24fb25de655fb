/** The tables that the page and the report share. */
import { max, range } from 'd3-array';
import type { ComponentChildren, JSX } from 'preact';
import { changesVolatilities, scenarioCaption } from './captions.ts';
import {
  crisesOf,
  highest,
  limitUsedBy,
  measured,
  peakOf,
  titleOf,
  worstOf,
  type Block,
  type Case,
  type Comparison,
  type Crisis,
  type Risk,
} from './comparison.ts';
import { amount, change, correlation, pairName, percent, signed, usage } from './format.ts';
import { RiskBar } from './risk-bar.tsx';
import { blockName, driverName, reasonFor } from './sentences.ts';
import { Table, type Column, type Opening } from './table.tsx';

function Usage({ share }: { share?: number }): JSX.Element {
  return <span class={share && share > 1 ? 'over' : undefined}>{share !== undefined && usage(share)}</span>;
}

interface ScenariosProps extends Comparison, Opening {
  /** Leaves out what the headline's questions do not need. */
  readonly isBrief?: boolean;
}

/** Row 0 is today. */
export function ScenariosTable({
  today,
  scenarios,
  names,
  isBrief,
  opened,
  onOpen,
}: ScenariosProps): JSX.Element {
  const rows = [today, ...scenarios];
  const scale = { today: today.risk.valueAtRisk, most: Math.max(...rows.map(peakOf)) };
  const hasCrises = crisesOf(scenarios).length > 0;
  const { limitUsed, relative, historyPercentile } = today.risk;
  const isOfCorrelations = !scenarios.some(({ asked = {} }) => changesVolatilities(asked));
  const hasRoom = !isBrief || !(hasCrises || relative);
  const remark = ({ tag, asked, risk }: Case): JSX.Element => (
    <span class="hint why">
      {tag && <span class={`tag ${tag}`}>{tag}</span>}
      {asked && changesVolatilities(asked) && <span class="tag">volatilities too</span>}
      {risk?.attribution ? reasonFor(risk) : asked && scenarioCaption(asked, names)}
    </span>
  );
  const column = (title: string, cell: (risk: Risk) => ComponentChildren, kind: string): Column<Case> => [
    title,
    ({ risk }) => risk && cell(risk),
    kind,
  ];
  const used = (risk: Risk): JSX.Element => (
    <>
      <Usage share={risk.limitUsed} />
      {risk.inFull && (
        <>
          {' '}
          / <Usage share={limitUsedBy(risk.inFull.valueAtRisk, risk)} />
        </>
      )}
    </>
  );
  return (
    <Table<Case>
      class="comparison scenarios"
      {...{ rows, remark, opened, onOpen }}
      columns={[
        [
          'Scenario',
          (row) => (row.number ? <a href={`#scenario-${row.number}`}>{titleOf(row)}</a> : row.name),
        ],
        column(
          '',
          (risk) => <RiskBar value={risk.valueAtRisk} inFull={risk.inFull?.valueAtRisk} {...scale} />,
          'bars',
        ),
        column(
          hasCrises && isOfCorrelations ? 'Value at risk, correlations only' : 'Value at risk',
          ({ valueAtRisk }) => amount(valueAtRisk),
          'main',
        ),
        column('Change', (risk) => risk !== today.risk && change(risk.valueAtRisk, scale.today), 'change'),
        hasCrises &&
          column(
            'Value at risk, crisis in full',
            ({ inFull }) => inFull && amount(inFull.valueAtRisk),
            'full',
          ),
        hasCrises && column('Worst loss', ({ inFull }) => inFull && amount(inFull.worstLoss), 'full loss'),
        hasCrises && column('Ending on', ({ inFull }) => inFull?.to, 'optional date'),
        limitUsed !== undefined && column(hasCrises ? 'Limit used / in full' : 'Limit used', used, 'limit'),
        relative &&
          column(
            'Times the benchmark',
            ({ relative: own }) =>
              typeof own?.valueAtRiskRatio === 'number' && correlation(own.valueAtRiskRatio),
            'optional ratio',
          ),
        relative &&
          hasRoom &&
          column(
            'Tracking error',
            ({ relative: own }) => own && amount(own.trackingError),
            'optional tracking',
          ),
        !hasCrises &&
          column(
            'Expected shortfall',
            ({ expectedShortfall }) => amount(expectedShortfall),
            'optional shortfall',
          ),
        historyPercentile !== undefined &&
          hasRoom &&
          column(
            'Worse in the past',
            ({ historyPercentile: own }) => own !== undefined && percent(1 - own),
            'optional past',
          ),
      ]}
    />
  );
}

/** Each desk by itself: today, in its own worst scenario, and in its own worst crisis. */
export function DesksTable({ today, scenarios, deskNames }: Comparison): JSX.Element {
  const rows = deskNames.map((name, desk) => {
    const own = scenarios.map((each) => ({ ...each, risk: each.desks?.[desk] }));
    return { name, today: today.desks?.[desk].valueAtRisk ?? 0, worst: worstOf(own), crises: crisesOf(own) };
  });
  const [hasScenarios, hasCrises] = [measured(scenarios).length > 0, crisesOf(scenarios).length > 0];
  const most = (crises: readonly Crisis[], figure: 'valueAtRisk' | 'worstLoss'): string =>
    amount(max(crises, ({ risk }) => risk.inFull[figure]) ?? 0);
  return (
    <Table
      class="desks"
      rows={rows}
      columns={[
        ['Desk', ({ name }) => name],
        ['Value at risk today', (row) => amount(row.today)],
        hasScenarios && ['In its worst scenario', ({ worst }) => worst && amount(worst.risk.valueAtRisk)],
        hasScenarios && ['Change', (row) => row.worst && change(row.worst.risk.valueAtRisk, row.today)],
        hasScenarios && ['Which is', ({ worst }) => worst && titleOf(worst), 'optional words'],
        hasCrises && ['In its worst crisis, in full', ({ crises }) => most(crises, 'valueAtRisk'), 'full'],
        hasCrises && ['Worst loss', ({ crises }) => most(crises, 'worstLoss'), 'full'],
      ]}
    />
  );
}

/** The pairs of groups whose correlations change the value at risk most. */
export function BlocksTable({ blocks }: { blocks: readonly Block[] }): JSX.Element {
  return (
    <Table
      class="small blocks"
      rows={blocks}
      columns={[
        ['By correlation', (block) => [blockName(block), driverName(block)].filter(Boolean).join(', ')],
        [
          'Mean',
          (block) => [(block.driver ?? block).from, (block.driver ?? block).to].map(correlation).join(' → '),
        ],
        ['Adds', ({ valueAtRiskChange }) => signed(valueAtRiskChange)],
      ]}
    />
  );
}

interface PartsProps {
  readonly names: readonly string[];
  readonly today: Risk;
  readonly stressed?: Risk;
  readonly most: number;
  /** More about each asset. */
  readonly columns?: readonly Column<number>[];
}

/** The assets with the largest parts of the value at risk. */
export function PartsTable({ names, today, stressed, most, columns = [] }: PartsProps): JSX.Element {
  const parts = (stressed ?? today).valueAtRiskContributions;
  const held = range(names.length).filter((asset) => parts[asset] !== 0);
  return (
    <Table
      class="small parts"
      rows={highest(held, most, (asset) => Math.abs(parts[asset])).sort((a, b) => parts[b] - parts[a])}
      columns={[
        ['Largest in the value at risk', (asset) => names[asset]],
        ...columns,
        [stressed ? 'Today' : 'Part', (asset) => amount(today.valueAtRiskContributions[asset])],
        stressed && ['Stressed', (asset) => amount(parts[asset])],
      ]}
    />
  );
}

/** `assets` are positions from 1. */
export interface Move {
  readonly assets: readonly number[];
  readonly from: number;
  readonly to: number;
}

interface MovesProps {
  readonly names: readonly string[];
  readonly moves: readonly Move[];
  readonly head: readonly [string, string, string];
  readonly format?: (value: number) => string;
}

export function MovesTable({ names, moves, head, format = correlation }: MovesProps): JSX.Element {
  return (
    <Table
      class="small moves"
      rows={moves}
      columns={[
        [head[0], ({ assets }) => pairName(names, assets)],
        [head[1], ({ from }) => format(from)],
        [head[2], ({ to }) => format(to)],
      ]}
    />
  );
}

/** Its rows are today, and then each scenario that has figures. */
export function ShockTable({ today, scenarios, opened, onOpen }: Comparison & Opening): JSX.Element {
  return (
    <Table
      class="comparison shock"
      rows={measured([today, ...scenarios]).flatMap((row) =>
        row.risk.shock ? { name: titleOf(row), ...row.risk.shock } : [],
      )}
      {...{ opened, onOpen }}
      columns={[
        ['Correlations of', ({ name }) => name],
        ['Expected profit', ({ expectedProfit }) => amount(expectedProfit), 'main'],
        ['Give or take', ({ residualDeviation }) => amount(residualDeviation), 'optional'],
        ['Severity, σ', ({ standardDeviations: size }) => (size === null ? 'impossible' : correlation(size))],
      ]}
    />
  );
}
