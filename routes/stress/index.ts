import { aggregate } from './aggregate.ts';
import { pairs } from './pairs.ts';
import { returns } from './returns.ts';
import { reverse } from './reverse.ts';
import { sensitivity } from './sensitivity.ts';
import { valueAtRisk } from './var.ts';

export const stressOperations = [valueAtRisk, pairs, sensitivity, reverse, returns, aggregate];
