/** What each row of a statement holds: shares, cash, a bond, a contract or an option. */
import type { HoldingsColumn } from '../../tables/reading.ts';
import { currencyCode } from '../../tables/values/currencies.ts';
import { means } from '../../tables/values/headings.ts';
import { isMissing } from '../../tables/values/numbers.ts';
import { CURRENCY_CODES, type Meaning } from '../../tables/vocabulary.ts';
import type { Statement } from './statement.ts';

/** "ALFA JAN 17 2025 $150 PUT", "ALFA 17JAN25 150 P", "ALFA  250117P00150000". A fund that writes calls is no option. */
const OPTION_NAME =
  /^(?!.*\b(?:etf|fund|covered)\b)(?=.*\d).*\b(put|call)\b|\d{2}\D.*\d ([PC])$|\d{6}([PC])\d+(?:\.\d+)?$/i;

/** What may stand beside a currency's code, if that is cash. NOK is Nokia too. */
const MONEY_WORD = /cash|balance|currency|dollar|euro|pound|sterling|yen|franc|kron/i;

export interface Instrument {
  readonly isCash: boolean;
  /** Only its ticker says that it is cash, so a series of that name goes first. */
  readonly mayBeTicker: boolean;
  readonly isBond: boolean;
  readonly isContract: boolean;
  readonly option?: 'put' | 'call' | 'option';
}

function rightIn(words: readonly (string | undefined)[]): Instrument['option'] {
  const word = words.find((each) => /^(p|c|put|call)$/i.test(each ?? ''));
  return word === undefined ? undefined : /^p/i.test(word) ? 'put' : 'call';
}

export function instrumentsIn(statement: Statement): Instrument[] {
  const [classes, rights] = [statement.headed('assetClass'), statement.headed('putCall')];
  const kinds = [...classes, ...rights, ...statement.headed('instrumentType')].filter(
    ({ role }) => role !== 'asset',
  );
  // Under a heading that we do not know, only the words count that can mean nothing else.
  const texts = [...kinds, ...statement.table.read.filter(({ role, numbers }) => !role && !numbers)];
  const contracts = statement.column('contract')?.cells;
  return statement.names.map((names, row) => {
    const says = (columns: HoldingsColumn[], meaning: Meaning): boolean =>
      columns.some(({ cells }) => means(cells[row], meaning));
    const right = rightIn([
      ...rights.map(({ cells }) => String(cells[row])),
      ...texts.map(({ cells }) => /^(put|call)s?( option)?$/i.exec(String(cells[row]))?.[1]),
      ...names.map((name) => OPTION_NAME.exec(name)?.slice(1).join('')),
    ]);
    // A broker marks the fund that holds an account's cash with two stars.
    const isCash =
      names.some((name) => means(name, 'cash')) || /^\w+\*\*$/.test(names[0]) || says(classes, 'cash');
    const isCode =
      (CURRENCY_CODES.includes(names[0]) ||
        (MONEY_WORD.test(names[0]) && currencyCode(names[0]) !== undefined)) &&
      names.every((name) => name === names[0] || MONEY_WORD.test(name));
    const isBond = says(kinds, 'bond');
    return {
      isCash: isCash || isCode,
      mayBeTicker: !isCash,
      isBond,
      isContract: contracts
        ? !isMissing(contracts[row]) && !/^(0|n|no|false)$/i.test(String(contracts[row]))
        : says(texts, 'future'),
      option: isBond ? undefined : (right ?? (says(kinds, 'option') ? 'option' : undefined)),
    };
  });
}
