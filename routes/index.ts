import type { Operation } from './edge/operation.ts';
import { adjust } from './adjust.ts';
import { bounds } from './bounds.ts';
import { correlationMatrix } from './correlation-matrix.ts';
import { decomposition } from './decomposition.ts';
import { finger } from './finger.ts';
import { importFile } from './import.ts';
import { nearest } from './nearest.ts';
import { pairs } from './pairs.ts';
import { reverse } from './reverse.ts';
import { rolling } from './rolling.ts';
import { sensitivity } from './sensitivity.ts';
import { shrinkage } from './shrinkage.ts';
import { validation } from './validation.ts';
import { valueAtRisk } from './value-at-risk.ts';
import { mirrorOperations } from './v1/index.ts';

/** In the order in which the documentation shows them. */
export const operations: readonly Operation[] = [
  adjust,
  bounds,
  shrinkage,
  finger,
  valueAtRisk,
  pairs,
  sensitivity,
  reverse,
  correlationMatrix,
  validation,
  nearest,
  rolling,
  decomposition,
  importFile,
  ...mirrorOperations,
];
