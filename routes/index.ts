import { correlationOperations } from './correlation/index.ts';
import { importFile } from './import.ts';
import type { Operation } from '../src/operation/operation.ts';
import { stressOperations } from './stress/index.ts';
import { mirrorOperations } from './v1/index.ts';

/** Within each tag, the documentation shows them in this order. */
export const operations: readonly Operation[] = [
  ...correlationOperations,
  ...stressOperations,
  importFile,
  ...mirrorOperations,
];
