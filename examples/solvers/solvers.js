// The JavaScript face of assembly/index.ts.
import { defineException, unwrapAll } from "snan";
import { link } from "snan/wasm";

export const NoBracket = defineException(
  "NoBracket",
  /** @param {{ low: number, high: number }} details */
  ({ low, high }) => `no bracket: the sign is the same at ${low} and ${high}`,
);
export const NoConvergence = defineException(
  "NoConvergence",
  /** @param {{ steps: number, width: number }} details */
  ({ steps, width }) => `no convergence after ${steps} steps; the bracket is still ${width} wide`,
);
export const NotPositiveDefinite = defineException(
  "NotPositiveDefinite",
  /** @param {{ pivot: number, value: number }} details */
  ({ pivot, value }) => `not positive definite at pivot ${pivot}, which is ${value}`,
);

/**
 * @typedef {object} Solvers
 * @property {(coefficients: ArrayLike<number>, low: number, high: number, maxSteps?: number) => number} findRoot
 * @property {(flows: ArrayLike<number>) => number} internalRate
 * @property {(matrix: ArrayLike<number>, b: ArrayLike<number>) => Float64Array} solve
 * @property {(b: ArrayLike<number>, c: ArrayLike<number>) => Float64Array} quadraticRoots
 */

/**
 * @param {BufferSource} bytes
 * @returns {Promise<Solvers>}
 */
export async function loadSolvers(bytes) {
  const snan = link({
    1: { kind: NoBracket, fields: ["low", "high"] },
    2: { kind: NoConvergence, fields: ["steps", "width"] },
    3: { kind: NotPositiveDefinite, fields: ["pivot", "value"] },
  });
  const { exports: wasm } = (await WebAssembly.instantiate(bytes, { snan })).instance;
  const view = (address, length) => new Float64Array(wasm.memory.buffer, address, length);

  function copyIn(values) {
    const address = wasm.allocate(values.length);
    view(address, values.length).set(values);
    return address;
  }

  return {
    findRoot(coefficients, low, high, maxSteps = 2000) {
      wasm.reset();
      return wasm.findRoot(copyIn(coefficients), coefficients.length, low, high, maxSteps);
    },
    internalRate(flows) {
      wasm.reset();
      return wasm.internalRate(copyIn(flows), flows.length);
    },
    quadraticRoots(b, c) {
      if (b.length !== c.length) throw new RangeError("b and c must have the same length");
      wasm.reset();
      const roots = copyIn(c);
      wasm.quadraticRoots(copyIn(b), roots, c.length);
      return view(roots, c.length).slice();
    },
    solve(matrix, b) {
      if (matrix.length !== b.length ** 2)
        throw new RangeError("the matrix must be square, and as wide as b");
      wasm.reset();
      const x = copyIn(b);
      wasm.solve(copyIn(matrix), x, b.length);
      return unwrapAll(view(x, b.length).slice());
    },
  };
}
