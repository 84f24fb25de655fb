import type { Operation } from '../../src/operation/operation.ts';
import { absorptionRatio } from './absorption-ratio.ts';
import { assetVolatility } from './asset-volatility.ts';
import { bounds } from './bounds.ts';
import { correlationMatrix } from './correlation-matrix.ts';
import { covarianceMatrix, empiricalCovariance, weightedCovariance } from './covariance-matrix.ts';
import { denoised } from './denoised.ts';
import { distance } from './distance.ts';
import { diversificationRatio } from './diversification-ratio.ts';
import { covarianceRank, effectiveRank } from './effective-rank.ts';
import { equalRiskContributions } from './equal-risk-contributions.ts';
import { nearest } from './nearest.ts';
import { logReturns, simpleReturns } from './returns.ts';
import { riskContributions } from './risk-contributions.ts';
import { shrinkage } from './shrinkage.ts';
import { turbulenceIndex } from './turbulence-index.ts';
import { covarianceValidation, validation } from './validation.ts';
import { volatility } from './volatility.ts';

export const mirrorOperations: readonly Operation[] = [
  correlationMatrix,
  bounds,
  shrinkage,
  nearest,
  denoised,
  validation,
  distance,
  effectiveRank,
  covarianceMatrix,
  empiricalCovariance,
  weightedCovariance,
  covarianceValidation,
  covarianceRank,
  simpleReturns,
  logReturns,
  assetVolatility,
  absorptionRatio,
  turbulenceIndex,
  volatility,
  diversificationRatio,
  riskContributions,
  equalRiskContributions,
];
