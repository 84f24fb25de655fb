/** One ticker as different vendors spell it. */
import { means } from './headings.ts';

/** An exchange's code, or a letter for a download's frequency, is no longer than this. */
const LONGEST_CODE = 2;

/** "brk-b.us" gives "brkbus", "brkb" and "brk": the name with ever more of a vendor's additions taken off its end. */
function shorterForms(name: string): string[] {
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  const isAddition = (word: string): boolean =>
    (word.length <= LONGEST_CODE && !/\d/.test(word)) || means(word, 'tickerSuffix');
  const kept = Math.max(1, words.findLastIndex((word) => !isAddition(word)) + 1);
  return words.slice(kept - 1).map((_, dropped) => words.slice(0, words.length - dropped).join(''));
}

/**
 * Finds the one name that is a label with additions, or a label without its own. Two different additions never match:
 * "RIO LN" is not "RIO US". -1 if there is none, or several.
 */
export function tickerFinder(names: readonly string[]): (label: string) => number {
  const [byWhole, byAnyForm] = [new Map<string, number>(), new Map<string, number>()];
  names.forEach((name, at) =>
    shorterForms(name).forEach((form, dropped) => {
      for (const map of dropped === 0 ? [byWhole, byAnyForm] : [byAnyForm])
        map.set(form, map.has(form) ? -1 : at);
    }),
  );
  return (label) => {
    const [whole, ...shorter] = shorterForms(label);
    return (
      byWhole.get(whole) ??
      byAnyForm.get(whole) ??
      shorter.map((form) => byWhole.get(form)).find((at) => at !== undefined) ??
      -1
    );
  };
}
