// The JavaScript face of assembly/index.ts.
import { defineException } from "snan";
import { checked } from "snan/array";
import { link } from "snan/wasm";

export const NoBracket = defineException(
  "NoBracket",
  ({ low, high }) => `no bracket: the sign is the same at ${low} and ${high}`,
);
export const NoConvergence = defineException(
  "NoConvergence",
  ({ steps, width }) => `no convergence after ${steps} steps; the bracket is still ${width} wide`,
);
export const NotPositiveDefinite = defineException(
  "NotPositiveDefinite",
  ({ pivot, value }) => `not positive definite at pivot ${pivot}, which is ${value}`,
);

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
    solve(matrix, b) {
      if (matrix.length !== b.length ** 2)
        throw new RangeError("the matrix must be square, and as wide as b");
      wasm.reset();
      const x = copyIn(b);
      wasm.solve(copyIn(matrix), x, b.length);
      return checked.all(view(x, b.length).slice());
    },
  };
}
