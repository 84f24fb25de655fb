/** What is said of a history, and of the estimate from it. */

export const MARKET = {};
