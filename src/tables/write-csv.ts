/** CSV answers. */
import Papa from 'papaparse';
import { protectText } from './values/labels.ts';

export type OutputCell = string | number | null;

/** Without it, Excel reads UTF-8 as a Windows code page and garbles the names. */
const BYTE_ORDER_MARK = '\uFEFF';

type Rows = Iterable<readonly OutputCell[]>;

function isAscii(rows: Rows): boolean {
  for (const row of rows) {
    if (row.some((cell) => typeof cell === 'string' && Buffer.byteLength(cell) > cell.length)) return false;
  }
  return true;
}

/** One piece per row. The rows are gone through twice, since any of them may call for the mark. */
export function* writeCsv(rows: () => Rows): Generator<string> {
  if (!isAscii(rows())) yield BYTE_ORDER_MARK;
  for (const row of rows()) {
    const cells = row.map((cell) =>
      typeof cell === 'string' && cell !== '' ? textField(cell) : (cell ?? ''),
    );
    yield `${cells.join(',')}\r\n`;
  }
}

/** Quoted if any separator is in it: a spreadsheet in another locale splits at semicolons or tabs. */
function textField(text: string): string {
  return Papa.unparse([[protectText(text)]], { quotes: /[;\t|]/.test(text) });
}
