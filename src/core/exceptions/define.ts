// Lets users define their own kinds of exception, with `defineException`.

import { createBox } from "../carriers/box.js";
import { createDeferredObject } from "../carriers/deferred-object.js";
import {
  assertFloatArray,
  assertSlot,
  type FloatArray,
  fillWithRecorded,
  isNarrow,
  numberOfPayload,
  wordsOf,
  writeRecorded,
} from "../carriers/slots.js";
import { describe } from "../engine/describe.js";
import { assertBoolean, assertThat } from "../engine/values.js";
import type { Context, Kind } from "../registry/occurrence.js";
import { registry } from "../registry/registry.js";
import { storedCause } from "./causes.js";
import {
  DeferredException,
  defineComputed,
  defineHidden,
  type ExceptionClass,
  type FailedWith,
  kindsByClass,
  type Markable,
  type MarkedWith,
  named,
  type OneKind,
  type OnlyAny,
  setStack,
  UntaggedNaN,
} from "./exception.js";
import { idOf } from "./ids.js";
import { kindOfValue } from "./inspect.js";
import { captureOrigin } from "./origins.js";
import { initialise, messageOf, sources } from "./resolve.js";
import { type Boundary, captureTrace, framesOf } from "./stack.js";

export interface DeferOptions {
  /** Becomes the exception's `cause`. A deferred value gives its own exception. */
  cause?: unknown;
}

interface KindOptions {
  /** `false` skips capturing the origin, for failures that are routine. */
  stack?: boolean;
  /** With `"boxed"`, `defer` gives a box: an object that is exact on every engine, and raises when it is converted. */
  carrier?: "number" | "boxed";
}

interface DeferObjectOptions extends DeferOptions {
  /** Lets `await` pass the stand-in on, so that an async function can return it. Its `then` is `undefined`. */
  awaitable?: boolean;
}

/** The details may be left out where their type allows `undefined`. */
type DeferArguments<Details, Options = DeferOptions> = undefined extends Details
  ? [details?: Details, options?: Options]
  : [details: Details, options?: Options];

/** A subclass of `DeferredException` that can defer its instances. */
export interface ExceptionKind<Details = unknown> extends OneKind {
  /** For throwing at once, like any error. */
  new (...args: DeferArguments<Details>): DeferredException<Details>;
  readonly prototype: DeferredException<Details>;
  /** A signalling NaN that stands for this failure, or for a boxed kind, a box. */
  defer(...args: DeferArguments<Details>): number;
  /** Writes one into an element, as bits. */
  deferAt(array: FloatArray, index: number, ...args: DeferArguments<Details>): void;
  /** Fills the array with one, and returns the array. */
  poison<Target extends FloatArray>(array: Target, ...args: DeferArguments<Details>): Target;
  /** A stand-in for any `T`, which raises on any use. */
  deferObject<T>(...args: DeferArguments<Details, DeferObjectOptions>): T;
  /**
   * Whether the value is known to carry this kind. Where it is, `inspect(value).details` has the kind's type.
   * A caught error carries nothing: test that with `instanceof`.
   */
  is<T>(value: OnlyAny<T> & T): boolean;
  is<T>(value: MarkedWith<T, Details> & T): boolean;
  is<T>(value: T): value is Markable<T> & FailedWith<Details>;
  is(value: unknown): boolean;
}

export function kindOfClass(exceptionClass: unknown): Kind | undefined {
  return kindsByClass.get(exceptionClass as object);
}

export function isKind(value: unknown): value is ExceptionClass {
  return value === UntaggedNaN || kindOfClass(value) !== undefined;
}

export function assertKind(value: unknown, role: string): asserts value is ExceptionClass {
  if (isKind(value)) return;
  throw new TypeError(
    `${role} must be a class from defineException, a built-in kind or UntaggedNaN, not ${describe(value)}`,
  );
}

/** Finding ten frames takes half as long again as finding five, which a frequent kind should not pay. */
const FULL_STACKS_PER_KIND = 1000;

export function contextFor(kind: Kind, boundary: Boundary, options?: DeferOptions): Context | undefined {
  const origin = kind.capturesStack
    ? captureOrigin(boundary, kind.stacksCaptured++ >= FULL_STACKS_PER_KIND)
    : undefined;
  if (typeof options !== "object" || options === null || !("cause" in options)) return origin;
  return { stack: origin?.stack, cause: storedCause(options.cause) };
}

/** Records an occurrence, and leaves its NaN in the cell in a form fit for the width. */
export function recordForSlot(
  kind: Kind,
  details: unknown,
  context: Context | undefined,
  narrow: boolean,
): void {
  if (kind.payload) numberOfPayload(kind.payload);
  else if (narrow) registry().recordNarrow(kind, details, context);
  else registry().record(kind, details, context);
}

export function recordAsNumber(kind: Kind, details: unknown, context: Context | undefined): number {
  const target = registry();
  target.record(kind, details, context);
  return target.core.float[0];
}

function carriersOf(kind: Kind): object {
  function defer(details: unknown, options?: DeferOptions): number {
    const context = contextFor(kind, defer, options);
    return kind.box ? kind.box({ kind, details, context }) : recordAsNumber(kind, details, context);
  }
  function deferAt(array: FloatArray, index: number, details: unknown, options?: DeferOptions): void {
    assertSlot(array, index, `${kind.name}.deferAt`);
    recordForSlot(kind, details, contextFor(kind, deferAt, options), isNarrow(array));
    writeRecorded(wordsOf(array), index, isNarrow(array));
  }
  function poison(array: FloatArray, details: unknown, options?: DeferOptions): FloatArray {
    assertFloatArray(array, `${kind.name}.poison`);
    recordForSlot(kind, details, contextFor(kind, poison, options), isNarrow(array));
    fillWithRecorded(array);
    return array;
  }
  function deferObject(details: unknown, options?: DeferObjectOptions): unknown {
    const awaitable = options?.awaitable ?? false;
    assertBoolean(awaitable, `${kind.name}.deferObject: awaitable`);
    return createDeferredObject(
      { kind, details, context: contextFor(kind, deferObject, options) },
      awaitable,
    );
  }
  function is(value: unknown): boolean {
    return kindOfValue(value)?.exceptionClass === kind.exceptionClass;
  }
  return { defer, deferAt, poison, deferObject, is };
}

function id(this: DeferredException): string | undefined {
  const source = sources.get(this);
  return source && !("bits" in source) && this.resolution === "exact" ? idOf(source) : undefined;
}

/** Makes a kind that takes its tag when it is first deferred, or registered. */
export function createKind(name: string, message: Kind["message"], capturesStack: boolean): Kind {
  class Exception extends DeferredException {
    constructor(details?: unknown, options?: DeferOptions) {
      super();
      const occurrence = { kind, details, context: contextFor(kind, new.target as never, options) };
      defineHidden(this, "message", messageOf(occurrence));
      initialise(this, "exact", occurrence);
      const frames = this.origin ?? framesOf(captureTrace(new.target as never));
      setStack(this, `${name}: ${this.message}\n${frames}`);
    }
  }
  // Only a kind's exceptions have one, so a program that defines no kind does not ship the code.
  defineComputed(Exception.prototype, "id", id);
  const exceptionClass = named(name, Exception);
  const kind: Kind = {
    name,
    exceptionClass,
    message,
    capturesStack,
    lease: undefined,
    pinned: 0,
    shelf: undefined,
    stacksCaptured: 0,
  };
  for (const [key, method] of Object.entries(carriersOf(kind))) defineHidden(exceptionClass, key, method);
  kindsByClass.set(exceptionClass, kind);
  return kind;
}

/**
 * Defines a kind of exception. `message` is a string, or a function of the details that runs only when the
 * text is needed.
 */
export function defineException<Details = unknown>(
  name: string,
  message: string,
  options?: KindOptions,
): ExceptionKind<Details>;
/** The details take the type of the message function's parameter, or `any` where it has no annotation. */
// biome-ignore lint/suspicious/noExplicitAny: `unknown` would refuse `({ sku }) => ...`
export function defineException<Details = any>(
  name: string,
  message: string | ((details: Details) => string),
  options?: KindOptions,
): ExceptionKind<Details>;
export function defineException<Details>(
  name: string,
  message: string | ((details: Details) => string),
  options?: KindOptions,
): ExceptionKind<Details> {
  assertThat(
    typeof name === "string" && name !== "",
    "defineException: the name",
    "a non-empty string",
    name,
  );
  const isMessage = typeof message === "string" || typeof message === "function";
  assertThat(isMessage, "defineException: the message", "a string or a function", message);
  const stack = options?.stack ?? true;
  assertBoolean(stack, "defineException: stack");
  const carrier = options?.carrier ?? "number";
  assertThat(
    carrier === "number" || carrier === "boxed",
    "defineException: carrier",
    '"number" or "boxed"',
    carrier,
  );
  const kind = createKind(name, message, stack);
  if (carrier === "boxed") kind.box = createBox;
  if (!registry().register(kind)) {
    throw new RangeError(`defineException: no tag is left for ${name}; define each kind once, not in a loop`);
  }
  return kind.exceptionClass as unknown as ExceptionKind<Details>;
}
