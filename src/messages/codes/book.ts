/** What is said of the holdings and their valuation. */

export const BOOK = {};
