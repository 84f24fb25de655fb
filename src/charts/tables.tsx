/** The tables that the page and the report share. */
import { range } from 'd3-array';
import type { JSX } from 'preact';
import { changesVolatilities, scenarioCaption } from './captions.ts';
import { highest, measured, worstOf, type Case, type Comparison, type Risk } from './comparison.ts';
import { amount, change, correlation, pairName, percent } from './format.ts';
import { RiskBar } from './risk-bar.tsx';
import { Table, type Column, type Opening } from './table.tsx';

/** Row 0 is today. */
export function ScenariosTable({
  today,
  scenarios,
  names,
  opened,
  onOpen,
}: Comparison & Opening): JSX.Element {
  const rows = [today, ...scenarios];
  const scale = { today: today.risk.valueAtRisk, most: worstOf(rows)?.risk.valueAtRisk ?? 0 };
  const remark = ({ tag, asked }: Case): JSX.Element => (
    <>
      {tag && <span class={`tag ${tag}`}>{tag}</span>}
      {asked && changesVolatilities(asked) && <span class="tag">volatilities too</span>}
      {asked && <span class="hint why">{scenarioCaption(asked, names)}</span>}
    </>
  );
  return (
    <Table<Case>
      class="comparison scenarios"
      {...{ rows, remark, opened, onOpen }}
      columns={[
        ['Scenario', ({ name }) => name],
        ['', ({ risk }) => risk && <RiskBar value={risk.valueAtRisk} {...scale} />, 'bars'],
        ['Value at risk', ({ risk }) => risk && amount(risk.valueAtRisk), 'main'],
        [
          'Change',
          ({ risk }) => risk && risk !== today.risk && change(risk.valueAtRisk, scale.today),
          'change',
        ],
        ['Expected shortfall', ({ risk }) => risk && amount(risk.expectedShortfall), 'optional shortfall'],
        today.risk.historyPercentile !== undefined && [
          'Worse in the past',
          ({ risk }) => risk?.historyPercentile !== undefined && percent(1 - risk.historyPercentile),
          'optional past',
        ],
      ]}
    />
  );
}

/** Each desk today, in the book's worst scenario, and in its own. With `most`, the riskiest only. */
export function DesksTable({
  today,
  scenarios,
  deskNames,
  most,
}: Comparison & { most?: number }): JSX.Element {
  const riskOf = ({ desks }: Case, desk: number): number => desks?.[desk].valueAtRisk ?? 0;
  const own = (desk: number): Case => highest(scenarios, 1, (each) => riskOf(each, desk)).at(0) ?? today;
  const under = (title: string, pick: (desk: number) => Case): Column<number>[] => [
    [title, (desk) => amount(riskOf(pick(desk), desk))],
    ['Change', (desk) => change(riskOf(pick(desk), desk), riskOf(today, desk))],
  ];
  const worst = worstOf(scenarios);
  return (
    <Table
      class="desks"
      rows={highest(range(deskNames.length), most ?? Infinity, (desk) => riskOf(own(desk), desk))}
      columns={[
        ['Desk', (desk) => deskNames[desk]],
        ['Today', (desk) => amount(riskOf(today, desk))],
        ...(worst ? [...under("In the book's worst", () => worst), ...under('In its own worst', own)] : []),
        worst && ['Which is', (desk) => own(desk).name, 'optional words'],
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
        ['Largest parts of the value at risk', (asset) => names[asset]],
        ...columns,
        ['Today', (asset) => amount(today.valueAtRiskContributions[asset])],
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
      rows={measured([today, ...scenarios]).flatMap(({ name, risk }) =>
        risk.shock ? { name, ...risk.shock } : [],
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
