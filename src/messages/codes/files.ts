/** What the reader says of a file. */

export const FILES = {};
