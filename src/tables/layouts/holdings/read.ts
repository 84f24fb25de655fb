/** From the rows of a portfolio to its holdings: one for each asset, with its amount on each desk. */
import type { Holding, Holdings, ReadOptions, Tell } from '../../reading.ts';
import { means } from '../../values/headings.ts';
import { labelKey, labelOf, uniqueLabels } from '../../values/labels.ts';
import { isCurrency, isMissing } from '../../values/numbers.ts';
import { noteOtherColumns, noteOtherRows } from '../layout.ts';
import { sideColumn, type PortfolioColumns } from './columns.ts';
import { readAmounts, readVolatilities } from './figures.ts';
import { readLines, type Line } from './rows.ts';

const NO_DESK = 'Unassigned';

/** A broker marks the fund that holds an account's cash with two stars. */
function cashTest({ grid, header }: PortfolioColumns): (line: Line) => boolean {
  const classes = grid
    .filledColumns(header)
    .filter((column) => means(grid.cell(header, column), 'assetClass'));
  return ({ row, names }) =>
    names.some((name) => means(name, 'cash')) ||
    isCurrency(names[0]) ||
    names[0].endsWith('**') ||
    classes.some((column) => means(grid.cell(row, column), 'cash'));
}

/** Each row's group or desk, in the spelling in which it first came. A pivot table writes each once, left of the names. */
function labelsIn({ grid, rows, names }: PortfolioColumns, column: number | undefined): string[] {
  const cells = rows.map((row) => (column === undefined ? '' : grid.cell(row, column)));
  const written = cells.filter((cell) => cell !== '');
  const carriesDown = (column ?? Infinity) < names[0] && new Set(written).size === written.length;
  const spellings = new Map<string, string>();
  let latest = '';
  return cells.map((cell) => {
    if (cell !== '' || !carriesDown) latest = isMissing(cell) && cell !== 'NA' ? '' : labelOf(cell);
    if (!spellings.has(labelKey(latest))) spellings.set(labelKey(latest), latest);
    return spellings.get(labelKey(latest)) ?? latest;
  });
}

/** For each column of amounts, the desk of each row. */
function desksOf(columns: PortfolioColumns): string[][] {
  const { grid, header, rows, amounts, desks } = columns;
  if (amounts.length > 1)
    return uniqueLabels(
      grid,
      amounts.map((column) => [header, column]),
    ).map((name) => rows.map(() => name));
  const labels = labelsIn(columns, desks);
  const isOneDesk = new Set(labels.filter((label) => label !== '')).size < 2;
  return amounts.map(() => labels.map((label) => (isOneDesk ? '' : label || NO_DESK)));
}

function noteWhatIsLeft(columns: PortfolioColumns, tell: Tell): void {
  const { grid, header, rows, names, amounts, volatilities, groups, desks } = columns;
  const used = new Set([...names, ...amounts, volatilities, groups, desks, sideColumn(grid, header, rows)]);
  const heading = grid.cell(header, names[0]);
  if (means(heading, 'group', 'desk') && !grid.isTransposed)
    tell('names-assumed', { heading: String(heading) });
  noteOtherRows(grid, [header, ...rows], tell);
  noteOtherColumns(
    grid,
    header,
    grid.filledColumns(header).filter((column) => !used.has(column)),
    tell,
  );
}

export function readPortfolio(found: PortfolioColumns, options: ReadOptions, tell: Tell): Holdings {
  if (found.doubt) throw found.doubt;
  const lines = readLines(found, options, tell);
  const columns = { ...found, rows: lines.map(({ row }) => row) };
  const { grid, amounts: amountColumns, volatilities: volatilityColumn } = columns;
  const areCash = lines.map(cashTest(columns));
  const complete = (column: number, values: number[], mayBeEmpty: boolean): number[] =>
    values.map((value, at) => {
      if (!Number.isNaN(value)) return value;
      if (mayBeEmpty || areCash[at]) return 0;
      throw grid.refusal(
        lines[at].row,
        column,
        'the value is missing. Write it in, or 0.',
        lines[at].names[0],
      );
    });

  const written = amountColumns.map((column, at) =>
    complete(
      column,
      lines.map(({ amounts }) => amounts[at]),
      amountColumns.length > 1,
    ),
  );
  const { unit, amounts: read } = readAmounts(columns, written, options, tell);
  const volatilities =
    volatilityColumn === undefined
      ? undefined
      : readVolatilities(
          columns,
          volatilityColumn,
          complete(
            volatilityColumn,
            lines.map((line) => line.volatility),
            false,
          ),
          tell,
        );

  const [desks, groups] = [desksOf(columns), labelsIn(columns, columns.groups)];
  const holdings = new Map<string, Holding>();
  const repeated = new Set<string>();
  lines.forEach(({ row, names: [name, ...aliases] }, at) => {
    const volatility = volatilities?.[at];
    const holding: Holding = holdings.get(labelKey(name)) ?? {
      name,
      aliases,
      isCash: areCash[at],
      volatility,
      amounts: new Map(),
      groups: new Set(),
    };
    holdings.set(labelKey(name), holding);
    if (holding.volatility !== volatility)
      throw grid.refusal(
        row,
        volatilityColumn ?? 0,
        `an earlier row has the volatility ${holding.volatility}. Make them equal.`,
        name,
      );
    if (groups[at] !== '') holding.groups.add(groups[at]);
    read.forEach((amounts, column) => {
      const earlier = holding.amounts.get(desks[column][at]);
      if (earlier !== undefined) repeated.add(holding.name);
      holding.amounts.set(desks[column][at], (earlier ?? 0) + amounts[at]);
    });
  });
  if (repeated.size > 0) tell('rows-summed', { names: [...repeated] });
  noteWhatIsLeft(columns, tell);
  return { kind: 'portfolio', unit, desks: [...new Set(desks.flat())], holdings: [...holdings.values()] };
}
