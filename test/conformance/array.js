import { inspectAt } from "snan";
import { checked, deferring } from "snan/array";
import { bitsAt } from "../support/values.js";
import { raisedName } from "./scalar.js";

// Long enough for the SIMD kernels, with a tail for the JavaScript path.
const LENGTH = 67;
/** The elementwise forms of the helpers whose own names are reductions. */
const ELEMENTWISE = { min: "minimum", max: "maximum" };

function repeated(operands, position) {
  const array = new operands.constructor(LENGTH);
  for (let i = 0; i < LENGTH; i++) array.set(operands.subarray(position, position + 1), i);
  return array;
}

function elementwise(namespace, { op, operands }) {
  const out = namespace[ELEMENTWISE[op] ?? op](
    ...Array.from(operands, (_, position) => repeated(operands, position)),
  );
  const outcomes = [0, 33, LENGTH - 1].map((i) => inspectAt(out, i)?.name ?? bitsAt(out, i).toString(16));
  return [...new Set(outcomes)].join(" and ");
}

function extreme({ op, operands }) {
  const array = repeated(operands, 0);
  array.set(operands.subarray(1), 40);
  return bitsAt(operands.constructor.of(checked[op](array))).toString(16);
}

export const arraySubjects = {
  "array checked": (row) => (row.op in checked ? raisedName(() => elementwise(checked, row)) : undefined),
  "array reductions": (row) => (row.op in ELEMENTWISE ? raisedName(() => extreme(row)) : undefined),
  "array deferring": (row) => (row.op in deferring ? elementwise(deferring, row) : undefined),
};
