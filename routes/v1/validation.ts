import { covarianceMatrixRequest, matrixRequest, validationResponse } from '../../schemas/mirror.ts';
import { Refusal } from '../../src/messages/message.ts';
import { defineMirrorOperation } from '../../src/operation/operation.ts';
import type { RawMarket } from '../../src/study/market/market.ts';
import { isValid } from '../../src/study/market/matrices.ts';
import { mirrorDemand, rawMirrorMarket } from './inputs.ts';
import { correlated, covarying } from './samples.ts';

const BAD_DIAGONAL = 'non positive diagonal elements';

/** Clients compare these messages, so they are the mirrored API's to the letter. */
function verdict(kind: 'correlation' | 'covariance', fault?: string): { message: string } {
  return { message: fault ? `invalid ${kind} matrix - ${fault}` : `valid ${kind} matrix` };
}

function faultOf({ inspection }: RawMarket): string | undefined {
  if (isValid(inspection)) return undefined;
  const code = inspection.faults.at(0)?.code;
  if (code === 'asymmetric') return 'non symmetric matrix';
  return code === 'diagonal-not-one' ? BAD_DIAGONAL : 'non positive semi-definite matrix';
}

export const validation = defineMirrorOperation({
  id: 'v1Validation',
  path: '/v1/assets/correlation/matrix/validation',
  summary: 'Is this a correlation matrix?',
  description: 'Says whether the matrix is symmetric, has a unit diagonal and is positive semi-definite.',
  request: matrixRequest,
  response: validationResponse,
  examples: { 'A valid matrix': correlated },
  demand: (request) => mirrorDemand(request, 'assetsCorrelationMatrix'),
  run: (request) => verdict('correlation', faultOf(rawMirrorMarket(request))),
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
  run(request) {
    try {
      return verdict('covariance', faultOf(rawMirrorMarket(request)));
    } catch (error) {
      // Reading refuses a matrix only for a variance that it cannot divide by.
      if (error instanceof Refusal && error.code === 'invalid-matrix')
        return verdict('covariance', BAD_DIAGONAL);
      throw error;
    }
  },
});
