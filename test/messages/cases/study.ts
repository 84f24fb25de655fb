export const STUDY = {};
