/** What the command says on a terminal or in a job's log. */
import { writeSync } from 'node:fs';
import { amount, change, exactPercent, percent, shortened } from '../charts/format.ts';
import { backtestCaption, bookCaption } from '../charts/sentences.ts';
import { counted, listOf } from '../messages/phrases.ts';
import type { OfferedCure, Problem, Warning } from '../messages/wording.ts';
import type { Findings } from '../study/value-at-risk/study.ts';
import { asOptions } from './overrides.ts';

const LONGEST_NAME = 50;
const SHOWN_CURES = 6;

/** A name from a file must not drive the terminal, or forge a line of the log. */
function plain(text: string): string {
  return text.replaceAll(/\p{Cc}/gu, ' ').replaceAll('−', '-');
}

type Row = Findings['baseline'] & Partial<Findings['scenarios'][number]> & { name: string };

function rowsOf({ baseline, scenarios }: Findings): Row[] {
  return [{ ...baseline, name: 'Today' }, ...scenarios];
}

function heading({ assumptions, estimate, book }: Findings): string {
  const { confidenceLevel, horizonDays, portfolioValue } = assumptions;
  const size = portfolioValue === 1 ? '' : ` on ${amount(portfolioValue)}`;
  const measure = `Value at risk${size}${book?.currency ? ` in ${book.currency}` : ''} at ${exactPercent(confidenceLevel)} over ${counted(horizonDays, 'day')}`;
  if (!estimate) return measure;
  return `${measure}, from ${counted(estimate.observations, 'return')}${estimate.to ? ` to ${estimate.to}` : ''}`;
}

export function tableOf(findings: Findings): string {
  const today = findings.baseline.valueAtRisk;
  const cells: Record<string, (row: Row) => string | false | undefined> = {
    Scenario: ({ name }) => shortened(name, LONGEST_NAME),
    'Value at risk': ({ valueAtRisk }) => amount(valueAtRisk),
    Change: ({ method, valueAtRisk }) => method && change(valueAtRisk, today),
    'Limit used': ({ limitUsed }) => limitUsed !== undefined && percent(limitUsed),
    'With its volatilities': ({ inFull }) => inFull && amount(inFull.valueAtRisk),
    'Worst loss': ({ inFull }) => inFull && amount(inFull.worstLoss),
  };
  const rows = rowsOf(findings);
  const columns = Object.entries(cells)
    .map(([title, cell]) => [title, ...rows.map((row) => plain(cell(row) || ''))])
    .filter((column) => column.slice(1).some(Boolean))
    .map((column, at) => {
      const width = Math.max(...column.map(({ length }) => length));
      return column.map((text) => (at === 0 ? text.padEnd(width) : text.padStart(width)));
    });
  const lines = columns[0].map((_, line) =>
    columns
      .map((column) => column[line])
      .join('  ')
      .trimEnd(),
  );
  const { book, backtest, estimate } = findings;
  const remarks = [
    book && bookCaption(book),
    backtest && backtestCaption(backtest, estimate?.periodsPerYear),
  ];
  return [heading(findings), '', ...lines, '', ...remarks.filter((each) => each !== undefined)]
    .map(plain)
    .join('\n')
    .trimEnd();
}

/** Where the limit is broken, if anywhere. */
export function breachOf(findings: Findings): string | undefined {
  const broken = rowsOf(findings).filter(({ limitUsed = 0 }) => limitUsed > 1);
  const where = listOf(broken, ({ name, limitUsed = 0 }) => `${name} (${percent(limitUsed)})`);
  return broken.length > 0 ? plain(`The limit is broken: ${where}.`) : undefined;
}

function withCures(lines: readonly string[], cures: readonly OfferedCure[] = []): string {
  const advice = cures.slice(0, SHOWN_CURES).map(({ label, patch }) => `  ${label}: ${asOptions(patch)}`);
  return [...lines, ...advice].map(plain).join('\n');
}

export function cautionText({ code, summary, cures }: Warning): string {
  return withCures([`Caution (${code}): ${summary}`], cures);
}

const NAMING_COLUMNS =
  'To say what a column holds: --set "reading/roles/HEADING=ROLE", with a role such as asset, value, date or series.';

/** `isOfField` says whether the sentence has a field of the study for its subject. */
export function refusalText(problem: Problem, isOfField: boolean): string {
  const { code, summary, errors, cures } = problem;
  const faults = errors.map(
    ({ pointer, message }, at) => `${pointer.slice(1)}: ${at === 0 ? summary : message}`,
  );
  const [first, ...others] = isOfField ? faults : [summary];
  // Where the workbench would show the file's columns to choose from.
  if ('columns' in problem && problem.columns && !cures) others.push(NAMING_COLUMNS);
  return withCures([`Refused (${code}): ${first}`, ...others.map((other) => `  ${other}`)], cures);
}

/** One line that is written over, and only on a terminal. With no step it is wiped. */
export function showProgress(step = ''): void {
  const { isTTY, columns, fd } = process.stderr;
  // Not through the stream, which on Windows would wait until the computation lets go of the thread.
  if (isTTY) writeSync(fd, `\r\x1b[K${shortened(plain(step), (columns || 80) - 1)}`);
}
