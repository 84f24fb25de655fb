/** Basel's correlations between the tenors of one curve (MAR21.46), from its formula, and a hedged book on them. */
const TENORS = [0.25, 0.5, 1, 2, 3, 5, 10, 15, 20, 30];

export const interestRates = {
  assetsNames: TENORS.map((years) => `${years}y`),
  assetsCorrelationMatrix: TENORS.map((a) =>
    TENORS.map((b) => Math.max(0.4, Math.exp((-0.03 * Math.abs(a - b)) / Math.min(a, b)))),
  ),
  amounts: [0, 0, 100, 0, -150, 0, 80, 0, 0, -40],
};
