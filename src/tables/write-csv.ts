/** CSV answers. */
import Papa from 'papaparse';
import { protectText } from './values/labels.ts';

export type OutputCell = string | number | null;

/** Without it, Excel reads UTF-8 as a Windows code page and garbles the names. */
const BYTE_ORDER_MARK = '\uFEFF';

/** One piece per row. The mark is written only where the first row needs it. */
export function* writeCsv(rows: Iterable<readonly OutputCell[]>): Generator<string> {
  let isFirst = true;
  for (const row of rows) {
    const cells = row.map((cell) =>
      typeof cell === 'string' && cell !== '' ? textField(cell) : (cell ?? ''),
    );
    const line = `${cells.join(',')}\r\n`;
    yield isFirst && Buffer.byteLength(line) > line.length ? BYTE_ORDER_MARK + line : line;
    isFirst = false;
  }
}

/** Quoted if any separator is in it: a spreadsheet in another locale splits at semicolons or tabs. */
function textField(text: string): string {
  return Papa.unparse([[protectText(text)]], { quotes: /[;\t|]/.test(text) });
}
