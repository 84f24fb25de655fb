/** The small parts of sentences. */

/** "A, B and C", cut short after `shown` items. */
export function listOf<Item>(items: readonly Item[], word: (item: Item) => string, shown = 8): string {
  const words = items.slice(0, shown).map((item) => word(item));
  if (items.length > shown) words.push(`${figure(items.length - shown)} more`);
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} and ${words.at(-1)}`;
}

/** A number as people write it: 35,589 or 0.03127. No digit before the point is rounded away. */
export function figure(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (size < 1000 || size >= 1e15) return String(Number(value.toPrecision(digits)));
  const decimals = Math.max(0, digits - Math.floor(Math.log10(size)) - 1);
  return value.toLocaleString('en-US', { maximumFractionDigits: decimals });
}

export function percent(share: number, digits = 2): string {
  return `${figure(100 * share, Math.abs(share) < 1 ? digits : 3)}%`;
}

/** "1 return", "2,500 returns". */
export function counted(count: number, one: string, several = `${one}s`): string {
  return `${figure(count)} ${count === 1 ? one : several}`;
}

/** A sender's text, cut to a length that is safe to repeat. */
export function excerpt(text: string, length = 60): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

export function quote(text: string | number): string {
  return `"${excerpt(String(text))}"`;
}
