/** Prints results as Markdown tables, and keeps count of the targets that were missed. */
const missed = [];

export const rounded = (value) => String(Number(value.toPrecision(3)));

export function printTable(rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const line = (cells) =>
    `| ${cells.map((cell) => (typeof cell === 'number' ? rounded(cell) : cell)).join(' | ')} |`;
  const body = rows.map((row) => line(columns.map((column) => row[column] ?? '')));
  console.log(['', line(columns), line(columns.map(() => '---')), ...body, ''].join('\n'));
}

export function target(name, value, { atMost = Infinity, atLeast = -Infinity }) {
  const isMet = value <= atMost && value >= atLeast;
  const bound = atMost < Infinity ? `at most ${rounded(atMost)}` : `at least ${rounded(atLeast)}`;
  console.log(`${isMet ? 'met   ' : 'MISSED'} ${name}: ${rounded(value)} (${bound})`);
  if (!isMet) missed.push(name);
}

export function summarise() {
  console.log(missed.length === 0 ? '\nNo target was missed.' : `\nMissed: ${missed.join('; ')}.`);
  process.exitCode = missed.length === 0 ? 0 : 1;
}
