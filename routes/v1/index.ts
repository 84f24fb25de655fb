import type { Operation } from '../operation/operation.ts';
import { bounds } from './bounds.ts';
import { correlationMatrix } from './correlation-matrix.ts';
import { covarianceMatrix } from './covariance-matrix.ts';
import { distance } from './distance.ts';
import { effectiveRank } from './effective-rank.ts';
import { equalRiskContributions } from './equal-risk-contributions.ts';
import { nearest } from './nearest.ts';
import { riskContributions } from './risk-contributions.ts';
import { shrinkage } from './shrinkage.ts';
import { validation } from './validation.ts';
import { volatility } from './volatility.ts';

export const mirrorOperations: readonly Operation[] = [
  correlationMatrix,
  bounds,
  shrinkage,
  nearest,
  validation,
  distance,
  effectiveRank,
  covarianceMatrix,
  volatility,
  riskContributions,
  equalRiskContributions,
];
