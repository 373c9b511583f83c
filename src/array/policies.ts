// Handles the failed elements of an array operation: raises the first, or defers each in place.
import { occurrenceOfObject } from "../core/carriers/deferred-object.js";
import {
  type FloatArray,
  fillWithRecorded,
  isNarrow,
  payloadOfNumber,
  wordsOf,
  writeRecorded,
} from "../core/carriers/slots.js";
import { contextFor, recordForSlot } from "../core/exceptions/define.js";
import { exceptionAt, exceptionOf, isException } from "../core/exceptions/inspect.js";
import type { Boundary } from "../core/exceptions/stack.js";
import { failureKind, freshException } from "../core/helpers/failure.js";
import type { Context } from "../core/registry/occurrence.js";
import { registry } from "../core/registry/registry.js";
import { exceptionAmong, isArray, type Job, type Policy } from "./elementwise.js";
import { runJob } from "./kernel-map.js";
import { NarrowBatch } from "./narrow-batch.js";

/** The position of the first number that is an exception, or -1. */
function failedScalar({ operands }: Job): number {
  for (let i = 0; i < operands.length; i++) if (!isArray(operands[i]) && isException(operands[i])) return i;
  return -1;
}

export function runChecked(job: Job, boundary: Boundary): void {
  const { operation, operands, out } = job;
  const use = { boundary, operation };
  const position = failedScalar(job);
  if (position >= 0) {
    // Element 0 fails either way, and its first operand decides.
    const source = exceptionAmong(operands.slice(0, position), 0);
    if (source) throw exceptionAt(source, 0, use);
    throw exceptionOf(operands[position], { ...use, index: out.length > 0 ? 0 : undefined });
  }
  runJob(job, {
    onException(source, index) {
      throw exceptionAt(source, index, use);
    },
    onFailure(step, operands, result, index) {
      throw freshException(step, operands, result, { ...use, index });
    },
  });
}

function deferringPolicy({ out }: Job, boundary: Boundary): Policy & { finish(): void } {
  const narrow = isNarrow(out);
  // Made at the first failure, so that success pays for neither the views nor the stack.
  let views: Map<FloatArray, Int32Array> | undefined;
  let context: Context | undefined;
  let batch: NarrowBatch | undefined;
  function words(array: FloatArray): Int32Array {
    views ??= new Map();
    let view = views.get(array);
    if (!view) {
      view = wordsOf(array);
      views.set(array, view);
    }
    return view;
  }
  return {
    onException(source, index) {
      const from = words(source);
      const to = words(out);
      const first = narrow ? index : 2 * index;
      to[first] = from[first];
      if (!narrow) to[first + 1] = from[first + 1];
    },
    onFailure(operation, operands, result, index) {
      const kind = failureKind(operation, operands, result);
      context ??= contextFor(kind, boundary);
      if (narrow) {
        batch ??= new NarrowBatch(words(out));
        batch.add(index, kind, { operation, operands }, context);
      } else {
        recordForSlot(kind, { operation, operands }, context, false);
        writeRecorded(words(out), index, false);
      }
    },
    finish: () => batch?.finish(),
  };
}

/** A number or an object that is an exception, as one element of that width. */
export function asElement(scalar: number, narrow: boolean): Job["out"] {
  const element = narrow ? new Float32Array(1) : new Float64Array(1);
  let occurrence = occurrenceOfObject(scalar);
  if (!occurrence && narrow) {
    // Narrowing would lose the serial.
    const { tag, serial } = payloadOfNumber(scalar);
    occurrence = registry().find(tag, serial);
  }
  if (!occurrence) return element.fill(scalar);
  recordForSlot(occurrence.kind, occurrence.details, occurrence.context, narrow);
  fillWithRecorded(element);
  return element;
}

function spreadException({ operands, out }: Job, position: number, policy: Policy): void {
  const element = asElement(operands[position] as number, isNarrow(out));
  const earlier = operands.slice(0, position);
  for (let index = 0; index < out.length; index++) {
    const source = exceptionAmong(earlier, index);
    if (source) policy.onException(source, index);
    else out.set(element, index);
  }
}

export function runDeferring(job: Job, boundary: Boundary): void {
  const policy = deferringPolicy(job, boundary);
  const position = failedScalar(job);
  try {
    if (position >= 0) spreadException(job, position, policy);
    else runJob(job, policy);
  } finally {
    policy.finish();
  }
}
