/** The code of a currency, from the code or the English name in a cell. */
import type { Cell } from '../grid.ts';

let codes: Map<string, string> | undefined;

export function currencyCode(cell: Cell): string | undefined {
  if (!codes) {
    const names = new Intl.DisplayNames('en', { type: 'currency' });
    // The last four are not ISO's: pence, cents of the rand, agorot, and the yuan offshore.
    const all = [...Intl.supportedValuesOf('currency'), 'GBX', 'ZAC', 'ILA', 'CNH'];
    codes = new Map(
      all.flatMap((code) =>
        [code, names.of(code) ?? code].map((name) => [name.toUpperCase(), code] as const),
      ),
    );
  }
  return cell === 'GBp' ? 'GBX' : codes.get(String(cell).toUpperCase());
}
