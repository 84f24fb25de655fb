/** What is said of how a file of holdings was read. */
import { caution, note } from '../definition.ts';
import { listOf, quote } from '../phrases.ts';

export const HOLDINGS = {
  'kind-assumed/desks': note({
    says: () => 'Each column of numbers was read as the amounts of one portfolio.',
  }),
  'kind-assumed/weights': note<{ hasVolatilities?: boolean }>({
    says: ({ hasVolatilities }) =>
      `The numbers that go with the names were read as the amounts held${hasVolatilities ? ', then volatilities' : ''}.`,
  }),
  'names-assumed': note<{ heading: string }>({
    meaning: 'Another column than tickers or names gives the assets.',
    says: ({ heading }) => `The assets are those under ${quote(heading)}.`,
  }),
  'percent-assumed/holdings': note<{ heading: string; divisor: number }>({
    says: ({ heading, divisor }) =>
      `The numbers${heading && ` under ${quote(heading)}`} were read as ${divisor === 100 ? 'percentages' : 'basis points'}.`,
  }),
  'latest-holdings': note<{ date: string }>({
    meaning: 'Of holdings on several days, the last were read.',
    says: ({ date }) =>
      `The file lists holdings on several days, and only those of ${date} were read. If the rows are lots, head their dates "Acquired".`,
  }),
  'sides-assumed': note<{ heading: string }>({
    meaning: 'A column of Long and Short gave the signs.',
    says: ({ heading }) => `Short and Sell under ${quote(heading)} were taken as negative amounts.`,
  }),
  'amounts-assumed': caution<{ heading: string }>({
    meaning: 'The size of the positions could be read in another way.',
    says: ({ heading }) =>
      `${quote(heading)} was not taken as a count of shares. If it is one, head it "Quantity".`,
  }),
  'weights-as-written': caution<{ heading: string; areLarge: boolean }>({
    meaning: 'The weights may be percentages.',
    says: ({ heading, areLarge }) =>
      `The weights${heading && ` under ${quote(heading)}`} are ${areLarge ? 'large' : 'small'}, and were taken as fractions. If they are percentages, write % after each.`,
  }),
  'weights-sum-to-100': caution<{ heading: string }>({
    meaning: 'Amounts that were taken as money may be percentages.',
    says: () =>
      'The amounts sum to about 100 and were taken as money. If they are percentages, head them "Weight %".',
  }),
  'volatilities-as-written': caution({
    meaning: 'The volatilities may be percentages.',
    says: () =>
      'The volatilities were taken as they are. If they are percentages, head them "Volatility %", or risk comes out in percent.',
  }),
  'several-currencies': caution<{ currencies: string[] }>({
    meaning: 'It is not clear which currency the values are in.',
    says: ({ currencies }) =>
      `The holdings are in ${listOf(currencies, quote)}, and their values were taken as they are. If those are not in one currency, add a column "FX rate to base".`,
  }),
};
