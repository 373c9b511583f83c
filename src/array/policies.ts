// Handles the failed elements of an array operation: raises the first, or defers each in place.
import { occurrenceOfObject } from "../core/carriers/deferred-object.js";
import {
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
import { type Job, type Policy, runJob, SECOND } from "./elementwise.js";
import { NarrowBatch } from "./narrow-batch.js";

export function runChecked(job: Job, boundary: Boundary): void {
  const { operation, a, scalar, scalarPlace } = job;
  const use = { boundary, operation };
  if (isException(scalar)) {
    // Element 0 fails either way, and its first operand decides.
    if (scalarPlace === SECOND && Number.isNaN(a[0])) throw exceptionAt(a, 0, use);
    throw exceptionOf(scalar, { ...use, index: a.length > 0 ? 0 : undefined });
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

function deferringPolicy({ a, b, out }: Job, boundary: Boundary): Policy & { finish(): void } {
  const narrow = isNarrow(out);
  // Made at the first failure, so that success pays for neither the views nor the stack.
  let words: Record<"a" | "b" | "out", Int32Array> | undefined;
  let context: Context | undefined;
  let batch: NarrowBatch | undefined;
  const views = (): NonNullable<typeof words> =>
    (words ??= { a: wordsOf(a), b: wordsOf(b), out: wordsOf(out) });
  return {
    onException(source, index) {
      const from = source === a ? views().a : views().b;
      const to = views().out;
      const first = narrow ? index : 2 * index;
      to[first] = from[first];
      if (!narrow) to[first + 1] = from[first + 1];
    },
    onFailure(operation, operands, result, index) {
      const kind = failureKind(operation, operands, result);
      context ??= contextFor(kind, boundary);
      if (narrow) {
        batch ??= new NarrowBatch(views().out);
        batch.add(index, kind, { operation, operands }, context);
      } else {
        recordForSlot(kind, { operation, operands }, context, false);
        writeRecorded(views().out, index, false);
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

function spreadException(job: Job, policy: Policy): void {
  const { scalarPlace, a, out } = job;
  const element = asElement(job.scalar as number, isNarrow(out));
  for (let index = 0; index < out.length; index++) {
    if (scalarPlace === SECOND && Number.isNaN(a[index])) policy.onException(a, index);
    else out.set(element, index);
  }
}

export function runDeferring(job: Job, boundary: Boundary): void {
  const policy = deferringPolicy(job, boundary);
  if (isException(job.scalar)) spreadException(job, policy);
  else runJob(job, policy);
  policy.finish();
}
