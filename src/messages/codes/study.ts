/** What is said of scenarios from the past, of shocks and of returns. */

export const STUDY = {};
