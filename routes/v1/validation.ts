import { covarianceMatrixRequest, matrixRequest, validationResponse } from '../../schemas/mirror.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import { validateCovariances, validateCorrelations } from '../../src/study/mirror/validation.ts';
import { mirrorDemand } from './demand.ts';
import { correlated, covarying } from './samples.ts';

export const validation = defineMirrorOperation({
  id: 'v1Validation',
  path: '/v1/assets/correlation/matrix/validation',
  summary: 'Is this a correlation matrix?',
  description: 'Says whether the matrix is symmetric, has a unit diagonal and is positive semi-definite.',
  request: matrixRequest,
  response: validationResponse,
  examples: { 'A valid matrix': correlated },
  demand: (request) => mirrorDemand(request, 'assetsCorrelationMatrix'),
  run: validateCorrelations,
});

export const covarianceValidation = defineMirrorOperation({
  id: 'v1CovarianceValidation',
  path: '/v1/assets/covariance/matrix/validation',
  summary: 'Is this a covariance matrix?',
  description: 'Says whether the matrix is symmetric and positive semi-definite. A singular matrix is valid.',
  request: covarianceMatrixRequest,
  response: validationResponse,
  examples: { 'A valid matrix': covarying },
  demand: (request) => mirrorDemand(request, 'assetsCovarianceMatrix'),
  run: validateCovariances,
});
