export const MARKET = {};
