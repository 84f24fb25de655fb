/**
 * The system's BLAS and LAPACK, called through koffi.
 *
 * Fortran stores by column, so it sees each of our matrices transposed: our lower triangle is its upper one,
 * and its eigenvector columns are our rows. Nothing is rearranged for it.
 */
import type { LibraryHandle } from 'koffi';
import { productShape, type BackEnd, type Eigensystem } from './back-end.ts';
import { Matrix } from './matrix.ts';
import { zeros } from './vector.ts';

type Argument = string | number | Float64Array | Int32Array;
type Routine = (...parameters: Argument[]) => void;

const ONE = Float64Array.of(1);
const ZERO = Float64Array.of(0);

/** Room per row for the blocked tridiagonal reduction; with less, LAPACK falls back to its slow unblocked one. */
const BLOCK_WORKSPACE = 66;

/** Workspaces up to this many numbers are kept, since allocating them costs more than a small decomposition. */
const KEPT_WORKSPACE = 4096;

/**
 * Binds a Fortran routine. `signature` has a letter for each argument: c for a character, i for an integer and
 * p for an array. Fortran takes all by reference, and then the length of each character argument.
 */
function bind(library: LibraryHandle, name: string, signature: string): Routine {
  const kinds = [...signature];
  const lengths = kinds.filter((kind) => kind === 'c').map(() => 1);
  const call = library.func(`${name}_`, 'void', [
    ...kinds.map(() => 'void *'),
    ...lengths.map(() => 'size_t'),
  ]);
  const cells = kinds.map((kind) => (kind === 'c' ? new Uint8Array(1) : new Int32Array(1)));
  return (...parameters) => {
    const references = parameters.map((parameter, at) => {
      if (typeof parameter === 'object') return parameter;
      cells[at][0] = typeof parameter === 'string' ? parameter.charCodeAt(0) : parameter;
      return cells[at];
    });
    call(...references, ...lengths);
  };
}

export function bindLapack(library: LibraryHandle): BackEnd {
  const dsyevd = bind(library, 'dsyevd', 'ccipippipip');
  const dpotrf = bind(library, 'dpotrf', 'cipip');
  const dtrsm = bind(library, 'dtrsm', 'cccciippipi');
  const dgemm = bind(library, 'dgemm', 'cciiippipippi');
  const dsyrk = bind(library, 'dsyrk', 'cciippippi');
  const info = new Int32Array(1);
  const keptReals = new Float64Array(KEPT_WORKSPACE);
  const keptIntegers = new Int32Array(KEPT_WORKSPACE);

  function decompose(symmetric: Matrix, withVectors: boolean): Eigensystem {
    const n = symmetric.rows;
    const vectors = symmetric.clone();
    const values = zeros(n);
    const realCount = 1 + BLOCK_WORKSPACE * n + (withVectors ? 2 * n * n : 0);
    const isSmall = realCount <= KEPT_WORKSPACE;
    const reals = isSmall ? keptReals : zeros(realCount);
    const integers = isSmall ? keptIntegers : new Int32Array(3 + 5 * n);
    const job = withVectors ? 'V' : 'N';
    dsyevd(job, 'L', n, vectors.data, n, values, reals, realCount, integers, integers.length, info);
    if (info[0] !== 0) throw new Error(`dsyevd failed with info ${info[0]}`);
    return { values, vectors };
  }

  return {
    name: 'lapack',

    eigenvalues: (symmetric) => decompose(symmetric, false).values,

    eigen: (symmetric) => decompose(symmetric, true),

    cholesky(symmetric, ridge): Matrix | null {
      const n = symmetric.rows;
      const factor = symmetric.clone();
      for (let i = 0; i < n; i++) {
        factor.data[i * n + i] += ridge;
        factor.data.fill(0, i * n + i + 1, (i + 1) * n);
      }
      dpotrf('U', n, factor.data, n, info);
      if (info[0] < 0) throw new Error(`dpotrf failed with info ${info[0]}`);
      return info[0] === 0 ? factor : null;
    },

    solveTriangular(lower, rows, transposed): Matrix {
      const n = lower.rows;
      const solution = rows.clone();
      dtrsm('L', 'U', transposed ? 'N' : 'T', 'N', n, rows.rows, ONE, lower.data, n, solution.data, n);
      return solution;
    },

    multiply(a, b, product): Matrix {
      const [rows, columns] = productShape(a, b, product);
      const inner = product === 'AtB' ? a.rows : a.columns;
      const result = new Matrix(rows, columns);
      const [opA, opB] = [product === 'AtB' ? 'T' : 'N', product === 'ABt' ? 'T' : 'N'];
      dgemm(
        opB,
        opA,
        columns,
        rows,
        inner,
        ONE,
        b.data,
        b.columns,
        a.data,
        a.columns,
        ZERO,
        result.data,
        columns,
      );
      return result;
    },

    gram(a, product): Matrix {
      const [size, inner] = product === 'AAt' ? [a.rows, a.columns] : [a.columns, a.rows];
      const result = new Matrix(size, size);
      dsyrk('U', product === 'AAt' ? 'T' : 'N', size, inner, ONE, a.data, a.columns, ZERO, result.data, size);
      return result.mirrorLowerTriangle();
    },
  };
}
