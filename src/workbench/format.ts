const formatter = (options: Intl.NumberFormatOptions): ((value: number) => string) => {
  const format = new Intl.NumberFormat('en', { signDisplay: 'negative', ...options });
  return (value) => format.format(value).replace('-', '−');
};

const decimals = (digits: number): ((value: number) => string) =>
  formatter({ minimumFractionDigits: digits, maximumFractionDigits: digits });

export const correlation = decimals(2);
export const precise = decimals(4);

/** Whole units for a large amount, four digits for a small one. */
export const amount = formatter({
  maximumFractionDigits: 0,
  maximumSignificantDigits: 4,
  roundingPriority: 'morePrecision',
});

const signedPercent = formatter({ style: 'percent', minimumFractionDigits: 1, signDisplay: 'exceptZero' });

export function change(value: number, from: number): string {
  return from > 0 ? signedPercent(value / from - 1) : '';
}
