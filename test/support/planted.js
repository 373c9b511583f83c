import { expect } from "vitest";
import { inspectAt } from "../../src/core/index.js";

const FAULTS = { sqrt: [-1], div: [0, 0], sub: [Infinity, Infinity] };

/** Three faults in each shape. A module has an export for each, which stores its result in a cell. */
export const PLANTED = ["f32", "f64", "f32x4", "f64x2"].flatMap((shape) =>
  Object.entries(FAULTS).map(([operation, operands]) => ({
    name: `${operation}_${shape}`,
    shape,
    type: shape.slice(0, 3),
    operation,
    operands,
  })),
);

export function plantedBirth(wasm, cell, { name, shape, type, operation, operands }) {
  wasm[name](operands[0], operands.at(-1));
  const { details } = inspectAt(
    new (type === "f32" ? Float32Array : Float64Array)(wasm.memory.buffer, cell, 1),
    0,
  );
  expect(details).toMatchObject({ function: name, operation: `${shape}.${operation}`, operands, count: 1 });
  return details;
}
