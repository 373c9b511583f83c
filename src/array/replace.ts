// Overwrites the exceptions of some kinds in an array.
import { type FloatArray, isNarrow } from "../core/carriers/slots.js";
import { describe } from "../core/engine/describe.js";
import { assertKind } from "../core/exceptions/define.js";
import type { ExceptionClass } from "../core/exceptions/exception.js";
import { isException } from "../core/exceptions/inspect.js";
import { listOfKinds, sift } from "./kinds.js";
import { asElement } from "./policies.js";
import { assertOperand } from "./validate.js";

function writerOf(array: FloatArray, value: number): (index: number) => void {
  if (isException(value)) {
    // Made at the first match, since it may spend an f32 tag.
    let element: FloatArray | undefined;
    return (index) => {
      element ??= asElement(value, isNarrow(array));
      array.set(element, index);
    };
  }
  if (typeof value !== "number")
    throw new TypeError(`replace: value must be a number, not ${describe(value)}`);
  if (isNarrow(array) && Number.isFinite(value) && !Number.isFinite(Math.fround(value))) {
    throw new RangeError(`replace: ${value} is too large for a Float32Array`);
  }
  return (index) => {
    array[index] = value;
  };
}

/** Overwrites each exception of that kind, or those kinds, with `value`, in place, and returns the array. Others stay. */
export function replace<Values extends FloatArray>(
  array: Values,
  kind: ExceptionClass | readonly ExceptionClass[],
  value: number,
): Values {
  assertOperand(array, "replace");
  if (!Array.isArray(kind)) assertKind(kind, "replace: kind");
  sift(array, listOfKinds([kind].flat(), "replace: kinds"), { filler: 0, onListed: writerOf(array, value) });
  return array;
}
