// Builds the reductions of `checked`, `deferring` and `collecting`: checks their arguments, and raises or defers a failure.
import { assertCarrier, type Carrier, carrierOf } from "../core/carriers/choice.js";
import { type Failure as Carried, failureIn } from "../core/carriers/convert.js";
import { isBox } from "../core/carriers/deferred-object.js";
import { type FloatArray, payloadOfSlot } from "../core/carriers/slots.js";
import { collect, kindOfFailure } from "../core/collections/collection.js";
import { exceptionOfFailure } from "../core/collections/others.js";
import { describe } from "../core/engine/describe.js";
import { assertThat } from "../core/engine/values.js";
import { exceptionAt, exceptionOf, isException } from "../core/exceptions/inspect.js";
import type { Boundary } from "../core/exceptions/stack.js";
import { freshOccurrence } from "../core/helpers/failure.js";
import {
  DOT,
  dotSkipping,
  type Failure,
  firstExceptionIn,
  fold,
  foldSkipping,
  type Kinds,
  MAX,
  MIN,
  type Outcome,
  SUM,
} from "./folds.js";
import { gatherElements, gatheringWithout, gatherPairs } from "./gather.js";
import { kindsToSkip, type SkipOptions, sift } from "./kinds.js";
import { nextException } from "./scan.js";
import { exactSum, quantileOf } from "./statistics.js";
import { assertAlike, assertOperand, type SameWidth } from "./validate.js";

export interface DeferOptions extends SkipOptions {
  /** A box or a deferred object is exact on every engine. */
  readonly carrier?: Carrier;
}

interface OfOneArray<Options> {
  (array: FloatArray, options?: Options): number;
  // This lets `arrays.map(checked.sum)` compile.
  (array: FloatArray): number;
}

export interface Reductions<Options>
  extends Record<"sum" | "sumPrecise" | "mean" | "min" | "max" | "median", OfOneArray<Options>> {
  dot<Values extends FloatArray>(a: Values, b: SameWidth<Values>, options?: Options): number;
  /** `q` is from 0 to 1. It interpolates linearly. */
  quantile(array: FloatArray, q: number, options?: Options): number;
}

type Namespace = "checked" | "deferring" | "collecting";

interface Request {
  readonly caller: string;
  readonly collects: boolean;
  readonly array: FloatArray;
  /** The `b` of `dot`, or the `q` of `quantile`. */
  readonly second: unknown;
  readonly skip: Kinds | undefined;
}

/** Where nothing is left to reduce. `collecting` fails with what it skipped. */
function nothingLeft({ caller, array, collects }: Request): Failure {
  if (collects && array.length > 0) return { source: array, index: 0, wasSkipped: true };
  throw new RangeError(`${caller}: ${array.length > 0 ? "every element was skipped" : "the array is empty"}`);
}

function folded(reduction: number, { array, skip }: Request): { outcome: Outcome; count: number } {
  return skip
    ? foldSkipping(reduction, array, skip)
    : { outcome: fold(reduction, array), count: array.length };
}

function foldedSome(reduction: number, request: Request): { outcome: Outcome; count: number } {
  const result = folded(reduction, request);
  return result.count > 0 ? result : { outcome: nothingLeft(request), count: 0 };
}

/** How many elements are not skipped, or the first other exception. */
function countOf({ array, skip }: Request): Outcome {
  if (!skip) return firstExceptionIn(array) ?? array.length;
  const { listed, other } = sift(array, skip, { filler: 0, stopsAtOther: true });
  return other < 0 ? array.length - listed : { source: array, index: other };
}

function ranked(request: Request, q?: number): Outcome {
  const count = countOf(request);
  if (typeof count !== "number") return count;
  return count > 0 ? quantileOf(request.array, count, q) : nothingLeft(request);
}

const REDUCTIONS: Record<keyof Reductions<never>, (request: Request) => Outcome> = {
  sum: (request) => folded(SUM, request).outcome,
  min: (request) => foldedSome(MIN, request).outcome,
  max: (request) => foldedSome(MAX, request).outcome,
  mean(request) {
    const { outcome, count } = foldedSome(SUM, request);
    return typeof outcome === "number" ? outcome / count : outcome;
  },
  dot({ caller, array, second, skip }) {
    assertAlike(array, second, caller, "b");
    return skip ? dotSkipping(array, second, skip) : fold(DOT, array, second);
  },
  sumPrecise(request) {
    const count = countOf(request);
    return typeof count === "number" ? exactSum(request.array) : count;
  },
  median: (request) => ranked(request),
  quantile(request) {
    const { caller, second: q } = request;
    if (typeof q === "number" && q >= 0 && q <= 1) return ranked(request, q);
    const Refusal = typeof q === "number" ? RangeError : TypeError;
    throw new Refusal(`${caller}: q must be a number from 0 to 1, not ${describe(q)}`);
  },
};

/** Programs may pass these options that they do not know. */
const LENIENT = new Set(["checked.sum", "checked.mean", "checked.min", "checked.max", "checked.dot"]);

function checkOptions(options: unknown, caller: string, known: readonly string[]): void {
  if (options === undefined) return;
  assertThat(typeof options === "object" && options !== null, `${caller}: options`, "an object", options);
  const unknown = Object.keys(options as object).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new TypeError(`${caller} has no option ${describe(unknown)}`);
  assertCarrier((options as DeferOptions).carrier, `${caller}: carrier`);
}

/** An element may stand for several failures, of which only those that are not skipped count. */
function causeOf(failure: Failure, skip: Kinds | undefined, boundary: Boundary): Carried {
  if (!("source" in failure))
    return freshOccurrence(failure.operation, failure.operands, failure.result, boundary);
  const payload = payloadOfSlot(failure.source, failure.index);
  return skip && kindOfFailure(payload)?.members ? gatheringWithout(skip).add(payload).result() : payload;
}

/** The failure that `deferring` would give, and after it all the rest. */
function everyCause(failure: Failure, { array, second, skip: listed }: Request, boundary: Boundary): Carried {
  const isElement = "source" in failure;
  const skip = isElement && failure.wasSkipped ? undefined : listed;
  const gathering = gatheringWithout(skip).add(causeOf(failure, undefined, boundary));
  const madeAt = !isElement && failure.operation === "mul" ? failure.index : undefined;
  if (ArrayBuffer.isView(second)) gatherPairs(gathering, [array, second as FloatArray], madeAt, boundary);
  else if (isElement) gatherElements(gathering, array, skip);
  return gathering.result();
}

function reductionFor(namespace: Namespace, operation: keyof typeof REDUCTIONS): unknown {
  const caller = `${namespace}.${operation}`;
  const [defers, collects] = [namespace !== "checked", namespace === "collecting"];
  const known = defers ? ["skip", "carrier"] : ["skip"];
  const isLenient = LENIENT.has(caller);
  const hasSecond = operation === "dot" || operation === "quantile";
  const role = operation === "dot" ? "a" : "array";
  const compute = REDUCTIONS[operation];
  return function helper(array: FloatArray, second?: unknown, third?: unknown): number {
    const isFromMap = typeof second === "number" && Array.isArray(third) && third[second] === array;
    const options = (hasSecond ? third : isFromMap ? undefined : second) as DeferOptions | undefined;
    const skip = kindsToSkip(options, caller);
    if (!isLenient) checkOptions(options, caller, known);
    assertOperand(array, caller, role);
    if (operation === "quantile" && isException(second)) {
      if (!defers) throw exceptionOf(second, { boundary: helper, operation });
      const carrier = options?.carrier ?? (isBox(second) ? "boxed" : "number");
      if (!collects) return carrierOf(failureIn(second), carrier);
      // `skip` is about elements, so it does not apply to `q`.
      const elements = gatheringWithout(skip);
      gatherElements(elements, array, skip);
      const rest = elements.listed.length > 0 ? [elements.result()] : [];
      return carrierOf(collect([failureIn(second), ...rest]), carrier);
    }
    const request = { caller, collects, array, second: hasSecond ? second : undefined, skip };
    const outcome = compute(request);
    if (outcome !== outcome) throw new Error(`${caller}: another thread changed the array meanwhile`);
    if (typeof outcome === "number") return outcome;
    const cause = collects ? everyCause(outcome, request, helper) : causeOf(outcome, skip, helper);
    if (!defers) throw exceptionOfFailure(cause, { boundary: helper, operation, index: outcome.index });
    return carrierOf(cause, options?.carrier);
  };
}

export function reductions<Options>(namespace: Namespace): Reductions<Options> {
  const names = Object.keys(REDUCTIONS) as (keyof typeof REDUCTIONS)[];
  return Object.fromEntries(
    names.map((name) => [
      name,
      Object.defineProperty(reductionFor(namespace, name), "name", { value: name }),
    ]),
  ) as unknown as Reductions<Options>;
}

/** Returns the array, or raises its first exception. */
export function all<Values extends FloatArray>(array: Values): Values {
  assertOperand(array, "checked.all");
  const index = nextException(array, 0);
  if (index >= 0) throw exceptionAt(array, index, { boundary: all, operation: "all" });
  return array;
}
