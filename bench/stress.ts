/** /adjust and /bounds for a group of 50, or of a tenth of a small market. */
import { factorMarket, times } from '../test/support/markets.ts';
import {
  memoryOf,
  smallestEigenvalue,
  timeEigendecomposition,
  timeRoute,
  withBareServer,
  withServer,
} from './measure.ts';
import { printTable, target } from './report.ts';

function check(result, matrix, size, level) {
  const isRight = (value, i, j) => {
    if (i >= size && j >= size) return value === matrix[i][j];
    const isTargeted = i < size && j < size && i !== j;
    return level === undefined ? isTargeted || value === matrix[i][j] : !isTargeted || value === level;
  };
  const isKept = result.every((row, i) => row.every((value, j) => isRight(value, i, j)));
  if (!isKept || smallestEigenvalue(result) < -1e-10) throw new Error('A wrong answer.');
}

async function measure(n, LINEAR_ALGEBRA) {
  const assetsCorrelationMatrix = factorMarket(n);
  const assetsGroup = times(Math.min(50, Math.max(3, n / 10)), (at) => at + 1);
  const onFreshServer = (path, request) =>
    withServer({ LINEAR_ALGEBRA }, async (server) => ({
      ...(await timeRoute(server, path, { assetsCorrelationMatrix, ...request })),
      memory: memoryOf(server),
    }));

  const eigenMs = await timeEigendecomposition(assetsCorrelationMatrix);
  const adjust = await onFreshServer('/adjust', { targets: [{ assetsGroup, correlation: 0.85 }] });
  const bounds = await onFreshServer('/bounds', { assetsGroup });
  const bare = await withBareServer(bounds.bytes, (server) =>
    timeRoute(server, '/parsed', { assetsCorrelationMatrix, assetsGroup }),
  );
  check(adjust.answer.assetsCorrelationMatrix, assetsCorrelationMatrix, assetsGroup.length, 0.85);
  check(bounds.answer.assetsCorrelationMatrixLowerBounds, assetsCorrelationMatrix, assetsGroup.length);
  check(bounds.answer.assetsCorrelationMatrixUpperBounds, assetsCorrelationMatrix, assetsGroup.length);
  return {
    assets: String(n),
    'back end': LINEAR_ALGEBRA,
    'adjust ms': adjust.ms,
    eigendecompositions: adjust.ms / eigenMs,
    'bounds ms': bounds.ms,
    '× bare': bounds.ms / bare.ms,
    'peak MB': Math.max(adjust.memory, bounds.memory),
  };
}

export async function stress() {
  const rows = [];
  for (const backEnd of ['lapack', 'embedded'])
    for (const n of [10, 100, 500, 1000]) rows.push(await measure(n, backEnd));
  printTable(rows);
  target('adjust, 50 of 1,000, in eigendecompositions', rows[3].eigendecompositions, { atMost: 25 });
  target('bounds, 50 of 1,000, times a bare route', rows[3]['× bare'], { atMost: 2 });
  target('adjust and bounds, peak MB', rows[3]['peak MB'], { atMost: 600 });
}
