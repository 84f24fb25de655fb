/** What is said of the positions and their valuation. */
import { caution, note } from '../definition.ts';
import { excerpt, figure, listOf, quote } from '../phrases.ts';
import { HOLDINGS } from './holdings.ts';

export const BOOK = {
  ...HOLDINGS,
  'matched-loosely': note<{ matches: [string, string][] }>({
    meaning: 'A holding was matched to another spelling of its ticker.',
    says: ({ matches }) => `Took ${listOf(matches, ([held, name]) => `${quote(held)} as ${quote(name)}`)}.`,
  }),
  'rows-summed': note<{ names: string[] }>({
    meaning: 'Several rows of one security were added up.',
    says: ({ names }) => `Summed the several rows of ${listOf(names, quote)}.`,
  }),
  'cash-left-out': note<{ names: string[] }>({
    meaning: 'Cash and empty positions add no risk.',
    says: ({ names }) =>
      `No risk comes from ${listOf(names, quote)}: cash in the book's own currency and empty positions have none.`,
  }),
  'not-held': note<{ names: string[] }>({
    meaning: 'The market has assets that the book does not hold.',
    says: ({ names }) => `The book does not hold ${listOf(names, excerpt)}.`,
  }),
  'group-renamed': note<{ name: string }>({
    meaning: 'A group named "all" was given another name.',
    says: ({ name }) => `"all" means every asset, so the group of that name is called ${quote(name)}.`,
  }),
  'left-out/book': note({ says: () => 'The sizes of the holdings play no part in this answer.' }),
  'shares-valued': note({
    meaning: 'Quantities were valued at the last prices.',
    says: () =>
      "Quantities were valued at each asset's last price in the history, which should be recent and per share.",
  }),
  'currency-converted': note<{ heading: string }>({
    meaning: 'Amounts were converted to the base currency.',
    says: ({ heading }) => `The values were multiplied by ${quote(heading)}.`,
  }),
  'amounts-as-units': caution({
    meaning: 'A value was taken as the gain for each unit of change.',
    says: () =>
      'With absolute changes, each amount is taken as what a rise of 1 in its series brings. A market value or a weight is not that, and gives a wrong risk.',
  }),
  'value-applied-twice': caution<{ portfolioValue: number }>({
    meaning: "Amounts of money were multiplied by the portfolio's value too.",
    says: ({ portfolioValue }) =>
      `The positions are not shares of a whole, and the losses were still multiplied by the portfolio's value, ${figure(portfolioValue)}. That is right only if it is meant as a unit or an exchange rate.`,
    cures: () => [{ label: 'Take the amounts as they are', set: { '/portfolioValue': undefined } }],
  }),
};
