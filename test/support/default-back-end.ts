/** Runs before each test file, so that none inherits the back end of the one before. */
import { embedded } from '../../src/engine/linalg/embedded.ts';
import { useBackEnd } from '../../src/engine/linalg/kernels.ts';

useBackEnd(embedded);
