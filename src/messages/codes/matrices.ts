/** What is said of a matrix, and of the search for a valid one. */

export const MATRICES = {};
