/** What is said of a matrix that was sent or estimated: its faults, its unknown pairs and its repair. */
import { caution, note, refusal, type Cure, type Message, type Naming, type Pair } from '../definition.ts';
import { counted, figure, listOf } from '../phrases.ts';
import { explainConflict, type Conflict } from './conflict.ts';

/** What a matrix with such faults may really hold. */
export type Likeness = 'percentages' | 'returns' | 'covariances' | 'triangle';

export interface Cells {
  /** The first few, each with its value, or with those of both mirrored cells. */
  readonly pairs: readonly Pair[];
  readonly values: readonly (readonly number[])[];
  readonly count: number;
  readonly likeness?: Likeness;
}

const LIKENESSES: Record<Likeness, { says: string; toSend?: string }> = {
  percentages: { says: 'These look like percentages: divide them by 100.' },
  returns: { says: 'These may be returns.', toSend: 'Send returns as assetsReturns, one array per asset.' },
  covariances: { says: 'This may be a covariance matrix.', toSend: 'Send one as assetsCovarianceMatrix.' },
  triangle: { says: 'To give one triangle, leave the other empty: write null there, not 0.' },
};

function cellFault(rule: string, advice: string): (cells: Cells, name: Naming) => string {
  return ({ pairs, values, count, likeness }, name) => {
    const cells = pairs.map(([i, j], at) => {
      const [value, mirrored] = values[at];
      const found =
        mirrored === undefined
          ? figure(value, 7)
          : `${value} in row ${i + 1} but ${mirrored} in row ${j + 1}`;
      return `${name.pair([i, j])} is ${found}`;
    });
    const rest = count > pairs.length ? ` (${figure(count)} in all)` : '';
    return `${rule}: ${listOf(cells, String)}${rest}. ${likeness ? LIKENESSES[likeness].says : advice}`;
  };
}

const ORIGINS = {
  correlations: '',
  covariances: 'This is not a covariance matrix, as the correlations that it implies show. ',
  ranks: 'Rank correlations are converted pair by pair, and the results disagree. ',
  pairs: 'Each pair was estimated over its own periods, and the estimates disagree. ',
  other: "The second matrix, beside today's, is at fault. ",
};

export interface Invalid {
  readonly origin: keyof typeof ORIGINS;
  readonly faults: readonly Message[];
  readonly likeness?: Likeness;
  /** What would mend it: its nearest valid matrix, or tidying a small asymmetry or diagonal. */
  readonly mend?: 'nearest' | 'tidying';
  /** Whether the assets share enough returns for an estimate. */
  readonly canShare?: boolean;
}

export interface Unknown {
  /** The first of them. */
  readonly pairs: readonly Pair[];
  readonly count: number;
  /** In a history: the returns that this pair shares. */
  readonly overlap?: number;
  /** The returns between the dates that all assets share, where those would be enough. */
  readonly shared?: number;
}

const OVERLAPS = [
  'never overlap in their returns',
  'overlap in one return only',
  'overlap only while one of them is constant',
];

function sayUnknown({ pairs: [pair], count, overlap, shared }: Unknown, name: Naming): string {
  const cause =
    overlap === undefined
      ? `${name.pair(pair)} is null in both of its cells, and so unknown.`
      : `${name.assets(pair)} ${OVERLAPS[Math.min(overlap, 2)]}, so their correlation is unknown.`;
  const others = count > 1 ? ` It is one of ${figure(count)} such pairs.` : '';
  return `${cause}${others}${shared ? ` The dates that all assets share give ${counted(shared, 'return')}.` : ''}`;
}

const USE_SHARED: Cure = { label: 'Use the dates that all assets share', set: { '/missing': 'complete' } };
const repairBy = (label: string): Cure => ({ label, set: { '/repair': true } });
const SEE_RANGES = '/correlation/matrix/completion gives the values that are possible.';

export interface Repair {
  /** Absent where some pairs are unknown. */
  readonly lowest?: number;
  readonly distance: number;
  /** The pair that moved furthest, if any did. */
  readonly pairs: readonly Pair[];
  readonly from?: number;
  readonly to?: number;
}

function sayRepair({ lowest, distance, pairs, from = 0, to = 0 }: Repair, name: Naming): string {
  const done =
    lowest === undefined
      ? 'The known pairs contradict each other, so they were moved as little as possible'
      : `Today's matrix was not valid (smallest eigenvalue ${figure(lowest)}), so its nearest valid matrix was used`;
  const most = pairs.map((pair) => ` ${name.pair(pair)} moved most, from ${figure(from)} to ${figure(to)}.`);
  return `${done}, at a Frobenius distance of ${figure(distance)}.${most.join('')}`;
}

export const MATRICES = {
  asymmetric: note<Cells>({
    meaning: 'Mirrored cells of a matrix differ.',
    says: cellFault('The matrix is not symmetric', 'Make the mirrored cells equal.'),
  }),
  'diagonal-not-one': note<Cells>({
    meaning: 'The diagonal of a matrix is not 1.',
    says: cellFault('The diagonal must be 1', 'Write 1 there, or null.'),
  }),
  'out-of-range': note<Cells>({
    meaning: 'A correlation lies outside [-1, 1].',
    says: cellFault('A correlation must lie within [-1, 1]', 'Check those cells.'),
  }),
  'not-positive-semi-definite': note<{ lowest: number; conflict: Conflict }>({
    meaning: 'The correlations cannot hold together.',
    says: ({ lowest, conflict }, name) =>
      `The matrix is not positive semi-definite: its smallest eigenvalue is ${figure(lowest)}. ${explainConflict(conflict, name)}`,
  }),
  'invalid-matrix/faults': refusal<Invalid>({
    says: ({ origin, faults, mend }, name) =>
      `${ORIGINS[origin]}${faults.map(name.say).join(' ')}${mend ? '' : ' This must be corrected at its source.'}`,
    cures: ({ origin, mend, canShare }) => [
      mend &&
        origin !== 'other' &&
        repairBy(mend === 'nearest' ? 'Use its nearest valid matrix' : 'Tidy it as rounding'),
      origin === 'pairs' && canShare && USE_SHARED,
    ],
    toSend: ({ mend, likeness }) =>
      mend === 'nearest'
        ? '/correlation/matrix/nearest gives the nearest valid matrix, as does /v1/assets/correlation/matrix/nearest.'
        : ((likeness && LIKENESSES[likeness].toSend) ?? ''),
  }),
  'invalid-matrix/variance': refusal<{ assets: number[]; variance: number }>({
    says: ({ assets, variance }, name) =>
      `This is not a covariance matrix: the variance of ${name.assets(assets)} is ${figure(variance)}, and ` +
      `${variance < 0 ? 'a variance cannot be negative' : 'then its covariances must be 0 as well'}. Correct the diagonal.`,
  }),
  'zero-variance': note<{ assets: number[] }>({
    meaning: 'An asset never moves, so its correlations are 0.',
    says: ({ assets }, name) =>
      `The variance of ${name.assets(assets)} is 0, so the correlations there were set to 0.`,
  }),
  'rounding-tidied': note<{ largest: number }>({
    meaning: 'A slight asymmetry, or a diagonal off 1, was tidied.',
    says: ({ largest }) =>
      `The matrix was off symmetry or off 1 by up to ${figure(largest)}; that was taken as rounding and tidied.`,
  }),
  'baseline-repaired': note<Repair>({
    meaning: "Today's matrix was replaced by its nearest valid one.",
    says: sayRepair,
  }),
  'baseline-repaired/far': caution<Repair>({
    says: (repair, name) => `${sayRepair(repair, name)} That is more than noise: check the correlations.`,
  }),
  'invalid-request/unknown-pairs': refusal<Unknown & { isRelative?: boolean }>({
    says: (unknown, name) =>
      sayUnknown(unknown, name) +
      (unknown.isRelative
        ? " A change starts from today's value: give this target a correlation instead."
        : ''),
    cures: ({ shared }) => [!!shared && USE_SHARED, repairBy('Fill in what the known pairs imply')],
    toSend: () => SEE_RANGES,
  }),
  'baseline-completed': caution<Unknown>({
    meaning: 'Unknown correlations were filled in, and may be higher.',
    says: (unknown, name) =>
      `${sayUnknown(unknown, name)} What is unknown was given no correlation beyond what the known pairs imply, and may well be higher.`,
    cures: ({ shared }) => [!!shared && USE_SHARED],
    toSend: () => SEE_RANGES,
  }),
  'unknown-pairs': note<Unknown & { standIn?: 'target' | 'implied' }>({
    meaning: 'Some correlations are unknown today.',
    says: ({ standIn, ...unknown }, name) =>
      sayUnknown(unknown, name) +
      (standIn
        ? ` Wherever this answer needs today's value, ${standIn === 'target' ? 'the target' : 'what the known pairs imply'} stands in for it.`
        : ''),
    cures: ({ shared }) => [!!shared && USE_SHARED],
  }),
  'ranges-understated': caution<{ pairs: Pair[] }>({
    meaning: 'The range of an unknown pair may be wider.',
    says: ({ pairs }, name) =>
      `Too many pairs are unknown to search them all at once. For ${listOf(pairs, name.pair, 3)}, the range is that with the ` +
      'other unknown pairs held at their completed values. Every value in it is possible, but the whole range may be wider.',
  }),
};
