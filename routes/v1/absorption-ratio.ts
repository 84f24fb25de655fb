import { absorptionRequest, absorptionResponse } from '../../schemas/mirror.ts';
import { absorptionRatio as absorptionRatioOf } from '../../src/engine/risk/indicators.ts';
import { Refusal } from '../../src/messages/message.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { mirrorDemand, scaledCovariance } from './inputs.ts';
import { covarying } from './samples.ts';

/** By default, as in the paper that defines the ratio. */
const ASSETS_PER_EIGENVECTOR = 5;

export const absorptionRatio = defineMirrorOperation({
  id: 'v1AbsorptionRatio',
  path: '/v1/assets/analysis/absorption-ratio',
  summary: 'How much of the variance a few factors absorb',
  description: "The largest eigenvalues' share of the trace. It rises as a market becomes tightly coupled.",
  request: absorptionRequest,
  response: absorptionResponse,
  examples: {
    'Two factors': { ...covarying, assetsCovarianceMatrixEigenvectors: { eigenvectorsRetained: 2 } },
  },
  demand: (request) => mirrorDemand(request, 'assetsCovarianceMatrix'),
  run(request) {
    const covariance = scaledCovariance(request);
    const assets = covariance.rows;
    if (assets < 2) throw Refusal.at(['assetsCovarianceMatrix'], 'Needs at least 2 assets.');
    const { eigenvectorsRetained = Math.ceil(assets / ASSETS_PER_EIGENVECTOR) } =
      request.assetsCovarianceMatrixEigenvectors ?? {};
    if (eigenvectorsRetained >= assets) {
      throw Refusal.at(
        ['assetsCovarianceMatrixEigenvectors', 'eigenvectorsRetained'],
        `Must be at most ${assets - 1}, one fewer than the assets, not ${eigenvectorsRetained}.`,
      );
    }
    return { assetsAbsorptionRatio: absorptionRatioOf(covariance, eigenvectorsRetained) };
  },
});
