export const MATRICES = {};
