// Makes one call with one input replaced, notes what came of it, and puts back what was lent.
import { type FloatArray, wordsOf } from "../core/carriers/slots.js";
import { typedArrayName } from "../core/engine/describe.js";
import { isObject } from "../core/engine/values.js";
import { builtInKind } from "../core/exceptions/built-in.js";
import type { ExceptionKind } from "../core/exceptions/define.js";
import { isException } from "../core/exceptions/inspect.js";
import { threadWide } from "../core/thread-wide.js";
import { contentsOf, fill, type Inventory } from "./contents.js";
import { copiesOf, keepResult, type Loans } from "./copies.js";
import type { Input } from "./inputs.js";
import { type Picture, pictureOf } from "./outcome.js";

export interface Subject {
  readonly fn: (...args: unknown[]) => unknown;
  readonly args: unknown[];
  readonly inventory: Inventory;
  readonly loans: Loans;
}

export interface Change {
  readonly input: Input;
  /** A NaN asks for the probe: a deferred exception. */
  readonly value: number;
  /** The usual call only reads this input, so the new value is not itself a change in the arguments. */
  readonly isOnlyRead: boolean;
}

export interface Returned {
  readonly result: unknown;
  readonly ofResult: Picture;
  readonly ofArguments: Picture;
  /** Whether the call wrote over the input. */
  readonly overwrote: boolean;
}

export type Outcome = Returned | { readonly thrown: unknown };

/** One exception of each width serves the whole thread, since every f32 takes a tag for good. */
function probes(): Record<string, FloatArray> {
  return threadWide("swallowedProbes", () => {
    const kind = builtInKind("SwallowedProbe", "swallowed() put this exception in place of an input");
    const Probe = kind.exceptionClass as ExceptionKind;
    return {
      Float64Array: Probe.poison(new Float64Array(1)),
      Float32Array: Probe.poison(new Float32Array(1)),
    };
  });
}

function write(container: object, index: number, value: number): void {
  const type = typedArrayName(container);
  const probe = Number.isNaN(value) ? probes()[type ?? "Float64Array"] : undefined;
  if (type === undefined) {
    const { keys, values } = contentsOf(container);
    values[index] = probe ? probe[0] : value;
    fill(container, keys, values as unknown[]);
  } else if (probe) {
    const words = wordsOf(probe);
    wordsOf(container as FloatArray).set(words, index * words.length);
  } else {
    (container as FloatArray)[index] = value;
  }
}

function read(container: object, index: number): unknown {
  const isList = Array.isArray(container) || typedArrayName(container);
  return isList ? (container as unknown[])[index] : contentsOf(container).values[index];
}

function isThenable(value: unknown): boolean {
  return !isException(value) && isObject(value) && typeof value.then === "function";
}

function assertAttached({ inventory, loans }: Subject): void {
  for (const [value, { path, values }] of inventory) {
    if (!loans.has(value) || (value as Float64Array).byteLength !== 0 || values.length === 0) continue;
    throw new TypeError(
      `swallowed: the call detached argument ${path}, as when a module's memory grows; grow it before making the view`,
    );
  }
}

/** Waits only for a promise, so that no other code runs while a synchronous function has the loans. */
export async function call(subject: Subject, change?: Change): Promise<Outcome> {
  const { fn, args, inventory, loans } = subject;
  try {
    const copies = copiesOf(inventory, (value) => loans.has(value));
    const copiedArgs = copies.get(args) as unknown[];
    const container = copies.get(change?.input.container) as object;
    if (change) write(container, change.input.index, change.value);
    const written = change && read(container, change.input.index);
    let result: unknown;
    try {
      result = fn(...copiedArgs);
      if (isThenable(result)) result = await result;
    } catch (thrown) {
      return { thrown };
    } finally {
      assertAttached(subject);
    }
    const ofResult = pictureOf([result]);
    result = keepResult(result, loans);
    const overwrote = change !== undefined && !Object.is(read(container, change.input.index), written);
    if (change?.isOnlyRead && !overwrote) write(container, change.input.index, change.input.value);
    return { result, ofResult, ofArguments: pictureOf(copiedArgs), overwrote };
  } finally {
    for (const restore of loans.values()) restore();
  }
}
