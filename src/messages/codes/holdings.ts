/** What is said of how a file of holdings was read. */
import { caution, note, refusal } from '../definition.ts';
import { counted, figure, listOf, percent, quote } from '../phrases.ts';
import { readingsIn, type Reading } from './files.ts';

interface Doubt {
  readonly heading: string;
  readonly readings: readonly Reading[];
}

const TAKEN_AS: Partial<Record<string, string>> = {
  weight: 'weights',
  quantity: 'a count of shares',
  faceValue: 'face values',
};

export const HOLDINGS = {
  'kind-assumed/desks': note({
    says: () => 'Each column of numbers was read as the amounts of one portfolio.',
  }),
  'kind-assumed/weights': note({
    says: () => 'The first numbers that go with the names were read as the amounts held.',
  }),
  'names-assumed': note<{ heading: string }>({
    meaning: 'Another column than tickers or names gives the assets.',
    says: ({ heading }) => `The assets are those under ${quote(heading)}.`,
  }),
  'percent-assumed/holdings': note<{ heading: string; divisor: number }>({
    says: ({ heading, divisor }) =>
      `The numbers of ${quote(heading)} were read as ${divisor === 100 ? 'percentages' : 'basis points'}.`,
  }),
  'latest-holdings': note<{ date: string }>({
    meaning: 'Of holdings on several days, the last were read.',
    says: ({ date }) =>
      `The file lists holdings on several days, and only those of ${date} were read. If the rows are lots, head their dates "Acquired".`,
  }),
  'sides-assumed': note<Doubt>({
    meaning: 'A column or a title gave the signs.',
    says: ({ heading }) => `Short and Sell under ${quote(heading)} were taken as negative amounts.`,
    cures: readingsIn,
  }),
  'sides-assumed/title': note<{ title: string; count: number }>({
    says: ({ title, count }) => `Took ${counted(count, 'row', 'rows')} under ${quote(title)} as negative.`,
  }),
  'rows-summed': note<{ names: string[] }>({
    meaning: 'Several rows of one security were added up.',
    says: ({ names }) => `Summed the several rows of ${listOf(names, quote)}.`,
  }),
  'positions-added': note<{ count: number }>({
    meaning: "The request's positions were put with those of a file.",
    says: ({ count }) =>
      `${counted(count, 'position was', 'positions were')} typed in, beside or in place of the file's rows.`,
  }),
  'currency-converted/column': note<{ heading: string }>({
    says: ({ heading }) => `The values were multiplied by ${quote(heading)}.`,
  }),
  'amounts-assumed': caution<Doubt & { role: string }>({
    meaning: 'The size of the positions could be read in another way.',
    says: ({ heading, role }) =>
      `The sizes of the positions were taken from ${quote(heading)}, as ${TAKEN_AS[role] ?? 'money'}, but the file can be read in another way. Check the book's totals against the statement.`,
    cures: readingsIn,
  }),
  'amounts-assumed/desks': caution<{ headings: string[]; readings: Reading[] }>({
    says: ({ headings }) =>
      `${listOf(headings, quote)} were added up as desks, but nothing in the file says that they are.`,
    cures: readingsIn,
  }),
  'amounts-assumed/desk': caution<{ desk: string; readings: Reading[] }>({
    says: ({ desk }) =>
      `The rows of ${quote(desk)} were added to the book, as those of a desk. If they are not held beside the others, delete them.`,
    cures: readingsIn,
  }),
  'amounts-assumed/unapplied': caution<Doubt>({
    says: ({ heading }) => `${quote(heading)} may bear on the size of some positions, and was not applied.`,
    cures: readingsIn,
  }),
  'amounts-assumed/unsigned': caution<Doubt>({
    says: ({ heading }) =>
      `${quote(heading)} seems to mark short positions, but their amounts have no minus, and were taken as long. If they are short, write them with one.`,
    cures: readingsIn,
  }),
  'amounts-assumed/copies': caution<{ count: number; first: string; again: string }>({
    says: ({ count, first, again }) =>
      `${counted(count, 'row repeats', 'rows repeat')} an earlier one in every cell, as ${again} does ${first}, and all were counted. If the holdings are in the file more than once, delete the copy.`,
  }),
  'amounts-assumed/copied-file': caution<{ titles: string[] }>({
    says: ({ titles }) =>
      `${listOf(titles, quote)} hold the same positions, and were added up as desks. If they are copies of one file, send only one.`,
  }),
  'amounts-assumed/closed': caution<Doubt & { names: string[] }>({
    says: ({ heading, names }) =>
      `${quote(heading)} seems to mark positions in ${listOf(names, quote)} as closed, but they were counted. If they are no longer held, delete their rows.`,
    cures: (facts) => readingsIn(facts).map((cure) => ({ ...cure, label: 'They are held' })),
  }),
  'amounts-assumed/scaled': caution<{ heading: string }>({
    says: ({ heading }) =>
      `${quote(heading)} seems to be in thousands or millions. Its numbers were taken as they stand, so every amount in the answer is in that unit too.`,
  }),
  'amounts-assumed/contracts': caution<{ names: string[] }>({
    says: ({ names }) =>
      `The file does not say what the contracts or options ${listOf(names, quote)} are exposed to, which may be many times what was counted. Give their quantity and multiplier, or their notional.`,
  }),
  'amounts-assumed/bonds': caution<{ names: string[]; readings: Reading[] }>({
    says: ({ names }) =>
      `The quantities of ${listOf(names, quote)} were taken as the face value of bonds, priced in percent.`,
    cures: readingsIn,
  }),
  'amounts-assumed/rates': caution<Doubt & { rates: (readonly [string, number])[] }>({
    says: ({ heading, rates }) =>
      `${quote(heading)} does not say which way it is quoted. Amounts in ${listOf(rates, ([code, rate]) => `${code} were multiplied by ${figure(rate)}`)}.`,
    cures: (facts) => [
      ...readingsIn(facts),
      {
        label: 'Divide by these rates',
        set: Object.fromEntries(facts.rates.map(([code, rate]) => [`/exchangeRates/${code}`, 1 / rate])),
      },
    ],
  }),
  'several-weightings': caution<{ headings: string[]; readings: Reading[] }>({
    meaning: 'Several sets of weights each make a whole book.',
    says: ({ headings }) =>
      `${listOf(headings, quote)} each sum to 100%, so they were taken as alternatives, and only the first was read.`,
    cures: readingsIn,
  }),
  'several-weightings/summed': caution<Doubt>({
    says: ({ heading }) =>
      `The weights of each ${quote(heading)} sum to 100%, and were added up as desks of one size. If they are alternatives, read each desk's figures, and not the whole's.`,
    cures: readingsIn,
  }),
  'total-differs': caution<{ place: string; total: number; sum: number }>({
    meaning: "A file's total is not the sum of its rows.",
    says: ({ place, total, sum }) =>
      `The total in ${place} is ${figure(total)}, but the rows that were read sum to ${figure(sum)}. A row may be missing from the file.`,
  }),
  'total-differs/benchmark': caution<{ total: number; absent: string[]; readings: Reading[] }>({
    says: ({ total, absent }) =>
      `The benchmark's weights sum to ${percent(total)}${absent.length > 0 ? ` without ${listOf(absent, quote)}, which the market does not have` : ''}, so figures against it may mislead.`,
    cures: readingsIn,
  }),
  'weights-as-written': caution<{ heading: string; areLarge: boolean }>({
    meaning: 'The weights may be percentages.',
    says: ({ heading, areLarge }) =>
      `The weights of ${quote(heading)} are ${areLarge ? 'large' : 'small'}, and were taken as fractions. If they are percentages, write % after each.`,
  }),
  'weights-sum-to-100': caution<{ readings: Reading[] }>({
    meaning: 'Amounts that were taken as money may be percentages.',
    says: () => 'The amounts sum to about 100 and were taken as money, but may be percentages.',
    cures: readingsIn,
  }),
  'volatilities-as-written': caution({
    meaning: 'The volatilities may be percentages.',
    says: () =>
      'The volatilities were taken as they are. If they are percentages, head them "Volatility %", or risk comes out in percent.',
  }),
  'several-currencies': caution<Doubt & { currencies: string[]; areConverted: boolean }>({
    meaning: 'It is not clear which currency the values are in.',
    says: ({ heading, currencies, areConverted }) =>
      `The holdings are in ${listOf(currencies, String)}, and the file does not say whether ${quote(heading)} is converted to one of them. It was taken as ${areConverted ? 'converted' : "in each holding's own currency"}.`,
    cures: readingsIn,
  }),
  'unreadable-table/other-base': refusal<{ title: string; base: string; wanted: string; isAsked: boolean }>({
    says: ({ title, base, wanted }) =>
      `The values of ${quote(title)} are converted to ${base}, and the book is in ${wanted}. Export it in ${wanted}, or in each holding's own currency.`,
    cures: ({ base, isAsked }) => [
      isAsked && { label: `Keep the book in ${base}`, set: { '/baseCurrency': base } },
    ],
  }),
};
