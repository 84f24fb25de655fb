import { matrixRequest, validationResponse } from '../../schemas/mirror.ts';
import { isValid } from '../market/matrices.ts';
import { defineMirrorOperation } from '../operation/operation.ts';
import { mirrorDemand, rawMirrorMarket } from './inputs.ts';
import { correlated } from './samples.ts';

export const validation = defineMirrorOperation({
  id: 'v1Validation',
  path: '/v1/assets/correlation/matrix/validation',
  summary: 'Is this a correlation matrix?',
  description: 'Says whether the matrix is symmetric, has a unit diagonal and is positive semi-definite.',
  request: matrixRequest,
  response: validationResponse,
  examples: { 'A valid matrix': correlated },
  demand: (request) => mirrorDemand(request, 'assetsCorrelationMatrix'),
  run(request) {
    const { inspection } = rawMirrorMarket(request);
    if (isValid(inspection)) return { message: 'valid correlation matrix' };
    const code = inspection.faults.at(0)?.code;
    let reason = 'non positive semi-definite matrix';
    if (code === 'asymmetric') reason = 'non symmetric matrix';
    if (code === 'diagonal-not-one') reason = 'non positive diagonal elements';
    return { message: `invalid correlation matrix - ${reason}` };
  },
});
