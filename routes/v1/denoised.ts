import { correlationResponse, denoisingRequest } from '../../schemas/mirror.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { denoise } from '../../src/study/mirror/correlations.ts';
import { mirrorDemand } from './demand.ts';
import { correlated } from './samples.ts';

export const denoised = defineMirrorOperation({
  id: 'v1Denoised',
  path: '/v1/assets/correlation/matrix/denoised',
  summary: 'Correlations without the noise of estimation',
  description:
    'With q the aspect ratio, the eigenvalues at or below (1 - λmax/n)(1 + √q)² become their mean, and the matrix ' +
    'is then scaled to a unit diagonal.',
  request: denoisingRequest,
  response: correlationResponse,
  examples: { 'Five assets over 100 days': { ...correlated, assetsCorrelationMatrixAspectRatio: 0.05 } },
  demand: (request) => mirrorDemand(request, 'assetsCorrelationMatrix', { matrices: 5 }),
  run: denoise,
});
