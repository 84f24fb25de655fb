/** The limits that no setting changes. The OpenAPI document quotes them from here. */
export const LIMITS = {
  observations: 100_000,
  scenarios: 100,
  targets: 10_000,
  groups: 10_000,
  /** What the targets, the fixed pairs or the limits come to, once `eachGroup` is written out. */
  pairBlocks: 100_000,
  desks: 1000,
  positions: 200_000,
  points: 1001,
  listedPairs: 100_000,
  series: 1000,
  portfolios: 10_000,
  nameLength: 200,
  files: 1000,
  /** In a request, and in an answer. */
  numbers: 40_000_000,
  /** Keeps every product of inputs finite. */
  magnitude: 1e50,
} as const;
