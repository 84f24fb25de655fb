/** Answers as labelled tables, for `Accept: text/csv`. */
import type { Matrix } from '../engine/linalg/matrix.ts';
import type { OutputCell } from '../tables/write-csv.ts';

export type Table = Iterable<readonly OutputCell[]>;

interface Named {
  readonly assetsNames?: readonly string[];
}

export function nameAt({ assetsNames }: Named, position: number): string {
  return assetsNames?.[position - 1] ?? `Asset ${position}`;
}

export function* matrixTable(
  answer: Named & { assetsCorrelationMatrix: Matrix; assetsCovarianceMatrix?: Matrix },
): Table {
  const matrix = answer.assetsCovarianceMatrix ?? answer.assetsCorrelationMatrix;
  const names = Array.from({ length: matrix.rows }, (_, i) => nameAt(answer, i + 1));
  yield ['', ...names];
  for (const [i, name] of names.entries()) yield [name, ...matrix.row(i)];
}

export function pairsTable<Column extends string>(
  answer: Named & { pairs: readonly ({ assets: number[] } & Record<NoInfer<Column>, number>)[] },
  columns: readonly Column[],
): Table {
  const rows = answer.pairs.map((pair) => [
    ...pair.assets.map((position) => nameAt(answer, position)),
    ...columns.map((column) => pair[column]),
  ]);
  return [['asset1', 'asset2', ...columns], ...rows];
}
