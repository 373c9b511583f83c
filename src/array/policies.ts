// Handles the failed elements of an array operation: raises the first, or defers each in place.
import { occurrenceOfObject } from "../core/carriers/deferred-object.js";
import { fillWithRecorded, isNarrow, payloadOfNumber } from "../core/carriers/slots.js";
import { recordForSlot } from "../core/exceptions/define.js";
import { exceptionAt, exceptionOf, isException } from "../core/exceptions/inspect.js";
import type { Boundary } from "../core/exceptions/stack.js";
import { freshException } from "../core/helpers/failure.js";
import { lastingContext, retainedAt } from "../core/registry/reader.js";
import { Collector, Deferrer } from "./deferrer.js";
import { exceptionAmong, isArray, type Job } from "./elementwise.js";
import { runJob } from "./kernel-map.js";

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

/** A number or an object that is an exception, as one element of that width. */
export function asElement(scalar: number, narrow: boolean): Job["out"] {
  const element = narrow ? new Float32Array(1) : new Float64Array(1);
  let occurrence = occurrenceOfObject(scalar);
  if (!occurrence && narrow) {
    // Narrowing would lose the serial.
    const { tag, serial } = payloadOfNumber(scalar);
    occurrence = retainedAt(tag, serial);
  }
  if (!occurrence) return element.fill(scalar);
  recordForSlot(occurrence.kind, occurrence.details, lastingContext(occurrence), narrow);
  fillWithRecorded(element);
  return element;
}

function spreadException({ operands, out }: Job, position: number, policy: Deferrer): void {
  const element = asElement(operands[position] as number, isNarrow(out));
  const earlier = operands.slice(0, position);
  for (let index = 0; index < out.length; index++) {
    const source = exceptionAmong(earlier, index);
    if (source) policy.onException(source, index);
    else policy.onException(element, index, 0);
  }
}

function runWith(policy: Deferrer, job: Job): void {
  const position = failedScalar(job);
  try {
    if (position >= 0) spreadException(job, position, policy);
    else runJob(job, policy);
  } finally {
    policy.finish();
  }
}

export function runDeferring(job: Job, boundary: Boundary): void {
  runWith(new Deferrer(job, boundary), job);
}

export function runCollecting(job: Job, boundary: Boundary): void {
  runWith(new Collector(job, boundary), job);
}
