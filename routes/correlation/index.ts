import { adjust } from './adjust.ts';
import { bounds } from './bounds.ts';
import { completion } from './completion.ts';
import { decomposition } from './decomposition.ts';
import { finger } from './finger.ts';
import { correlationMatrix } from './matrix.ts';
import { nearest } from './nearest.ts';
import { rolling } from './rolling.ts';
import { shrinkage } from './shrinkage.ts';
import { validation } from './validation.ts';

export const correlationOperations = [
  adjust,
  bounds,
  shrinkage,
  finger,
  correlationMatrix,
  validation,
  nearest,
  completion,
  rolling,
  decomposition,
];
