/** The kernels of ./assembly, in WebAssembly with SIMD. Each call copies its arguments in and its results out. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { productShape, type BackEnd, type Eigensystem } from './back-end.ts';
import { Matrix } from './matrix.ts';
import { announce, zeros } from './vector.ts';

/** A place in the module's memory, in bytes. */
type Address = number;

/** The exports of assembly/index.ts. */
interface Kernels {
  readonly memory: { readonly buffer: ArrayBuffer };
  releaseAll(): void;
  reserve(length: number): Address;
  multiply(
    result: Address,
    a: Address,
    b: Address,
    rows: number,
    inner: number,
    columns: number,
    transposesA: boolean,
    transposesB: boolean,
  ): void;
  gram(result: Address, a: Address, size: number, inner: number, transposesFirst: boolean): void;
  cholesky(symmetric: Address, n: number, ridge: number): 0 | 1;
  solveTriangular(lower: Address, n: number, rows: Address, count: number, isTransposed: boolean): void;
  eigen(symmetric: Address, n: number, values: Address, wantsVectors: boolean): void;
}

/** TypeScript declares this for browsers only. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

/** An instance of the module, with its memory. */
class Workspace {
  readonly kernels: Kernels;
  private view = new Float64Array(0);

  constructor(module: object) {
    const abort = (message: Address): never => this.fail(message);
    this.kernels = new WebAssembly.Instance(module, { env: { abort } }).exports;
  }

  put({ data }: Matrix): Address {
    const address = this.kernels.reserve(data.length);
    // The memory has grown, and the kernel may need as much again to work in.
    if (this.view.length === 0) announce(data.length);
    this.numbers().set(data, address >>> 3);
    return address;
  }

  takeVector(address: Address, length: number): Float64Array {
    const result = zeros(length);
    result.set(this.numbers().subarray(address >>> 3, (address >>> 3) + length));
    return result;
  }

  take(address: Address, rows: number, columns: number): Matrix {
    return new Matrix(rows, columns, this.takeVector(address, rows * columns));
  }

  /** AssemblyScript's `throw` ends here. Its strings are UTF-16, and follow their length in bytes. */
  private fail(message: Address): never {
    const bytes = Buffer.from(this.kernels.memory.buffer, message - 4);
    throw new Error(`A WebAssembly kernel failed: ${bytes.toString('utf16le', 4, 4 + bytes.readUInt32LE())}`);
  }

  /** When the memory grows, the old view of it becomes empty. */
  private numbers(): Float64Array {
    if (this.view.length === 0) this.view = new Float64Array(this.kernels.memory.buffer);
    return this.view;
  }
}

function bind(module: object): BackEnd {
  // WebAssembly's memory never shrinks, so it is held weakly. A weak reference lasts until the running code returns to
  // the event loop: one computation has one workspace, and afterwards it is garbage like the computation's matrices.
  let latest = new WeakRef(new Workspace(module));

  function emptyWorkspace(): Workspace {
    let space = latest.deref();
    if (!space) latest = new WeakRef((space = new Workspace(module)));
    space.kernels.releaseAll();
    return space;
  }

  return {
    name: 'embedded',

    eigenvalues(symmetric): Float64Array {
      const space = emptyWorkspace();
      const values = space.kernels.reserve(symmetric.rows);
      space.kernels.eigen(space.put(symmetric), symmetric.rows, values, false);
      return space.takeVector(values, symmetric.rows);
    },

    eigen(symmetric): Eigensystem {
      const n = symmetric.rows;
      const space = emptyWorkspace();
      const values = space.kernels.reserve(n);
      const vectors = space.put(symmetric);
      space.kernels.eigen(vectors, n, values, true);
      return { values: space.takeVector(values, n), vectors: space.take(vectors, n, n) };
    },

    cholesky(symmetric, ridge): Matrix | null {
      const n = symmetric.rows;
      const space = emptyWorkspace();
      const factor = space.put(symmetric);
      return space.kernels.cholesky(factor, n, ridge) ? space.take(factor, n, n) : null;
    },

    solveTriangular(lower, rows, transposed): Matrix {
      const space = emptyWorkspace();
      const solution = space.put(rows);
      space.kernels.solveTriangular(space.put(lower), lower.rows, solution, rows.rows, transposed);
      return space.take(solution, rows.rows, rows.columns);
    },

    multiply(a, b, product): Matrix {
      const [rows, columns] = productShape(a, b, product);
      const inner = product === 'AtB' ? a.rows : a.columns;
      const space = emptyWorkspace();
      const result = space.kernels.reserve(rows * columns);
      space.kernels.multiply(
        result,
        space.put(a),
        space.put(b),
        rows,
        inner,
        columns,
        product === 'AtB',
        product === 'ABt',
      );
      return space.take(result, rows, columns);
    },

    gram(a, product): Matrix {
      const [size, inner] = product === 'AAt' ? [a.rows, a.columns] : [a.columns, a.rows];
      const space = emptyWorkspace();
      const result = space.kernels.reserve(size * size);
      space.kernels.gram(result, space.put(a), size, inner, product === 'AtA');
      return space.take(result, size, size).mirrorLowerTriangle();
    },
  };
}

/** package.json says where the module is, for the source and for its compiled copy alike. */
function readModule(): Uint8Array {
  try {
    return readFileSync(createRequire(import.meta.url).resolve('#kernels.wasm'));
  } catch (cause) {
    throw new Error('The WebAssembly kernels have not been built. Run `npm run kernels`.', { cause });
  }
}

/** Gives the error if this processor, or this Node, cannot run the module. A missing module is thrown. */
export function loadSimd(): BackEnd | Error {
  const bytes = readModule();
  try {
    return bind(new WebAssembly.Module(bytes));
  } catch (error) {
    return error as Error;
  }
}
