// Teaches Vitest's and Jest's `expect` to tell one deferred exception from another.
import { type FloatArray, holdsNaN } from "../core/carriers/slots.js";
import { kindOfFailure } from "../core/collections/collection.js";
import { membersOf } from "../core/collections/kind-sets.js";
import { describe, typedArrayName } from "../core/engine/describe.js";
import { assertThat, isObject } from "../core/engine/values.js";
import { assertKind } from "../core/exceptions/define.js";
import { type DeferredException, type ExceptionClass, UntaggedNaN } from "../core/exceptions/exception.js";
import { exceptionAt, exceptionOf, isException } from "../core/exceptions/inspect.js";
import { inspectAll } from "../core/exceptions/inspect-all.js";
import { sources } from "../core/exceptions/resolve.js";
import { failuresOf, isDeferred, reasonsIn, wordingOf } from "./carried.js";
import { addReasons, type StatefulExpect } from "./reasons.js";

/** Some of the details, in which any value may be one of the runner's asymmetric matchers. */
type Some<Details> = Details extends object ? { [Key in keyof Details]?: unknown } | Details : Details;

interface Carrying<Result> {
  /** Passes where the value, or one inside it, carries a failure of that kind whose details include these. */
  toCarry<Details>(kind: ExceptionClass<Details>, details?: Some<Details>): Result;
}

declare global {
  namespace jest {
    // biome-ignore lint/complexity/noBannedTypes: it must match the runners' own
    interface Matchers<R, T = {}> extends Carrying<R> {}
    interface Expect extends Carrying<unknown> {}
  }
}
// biome-ignore lint/suspicious/noTsIgnore: the module is there only for those who import from `@jest/globals`
// @ts-ignore
declare module "expect" {
  interface Matchers<R extends void | Promise<void>, T = unknown> extends Carrying<R> {}
  interface AsymmetricMatchers extends Carrying<unknown> {}
}
// biome-ignore lint/suspicious/noTsIgnore: the same, for Vitest
// @ts-ignore
declare module "vitest" {
  interface AsymmetricMatchersContaining extends Carrying<unknown> {}
}

type Equals = (a: unknown, b: unknown, testers?: unknown[]) => boolean;

interface MatcherContext {
  readonly isNot: boolean;
  readonly equals: Equals;
  readonly customTesters: unknown[];
  readonly utils: { iterableEquality: unknown; subsetEquality: unknown; stringify(value: unknown): string };
}

interface Expect extends StatefulExpect {
  extend(matchers: never): void;
  /** `@types/jest` does not know it. */
  addEqualityTesters?(testers: never): void;
  addSnapshotSerializer(serializer: never): void;
}

/** The classes of all its kinds, also of those past the end of `others`. */
function kindsOf(exception: DeferredException): unknown[] {
  const source = sources.get(exception);
  return membersOf(source && kindOfFailure(source)).map((kind) => kind?.exceptionClass ?? UntaggedNaN);
}

function toCarry(this: MatcherContext, received: unknown, kind: unknown, details?: unknown): object {
  assertKind(kind, "toCarry: the kind");
  const { equals, customTesters, utils, isNot } = this;
  const testers = [...customTesters, utils.iterableEquality, utils.subsetEquality];
  const matches = (one: DeferredException): boolean =>
    one instanceof kind && one.resolution === "exact" && equals(one.details, details, testers);
  const found = inspectAll(received).map(({ exception }) => exception);
  const pass = found.some((one) =>
    details === undefined ? kindsOf(one).includes(kind) : failuresOf(one).some(matches),
  );
  function message(): string {
    const asked = `${(kind as ExceptionClass).name}${details === undefined ? "" : ` with ${utils.stringify(details)}`}`;
    const given = found.flatMap(failuresOf).find((one) => one instanceof (kind as ExceptionClass))?.details;
    const reasons =
      reasonsIn(received, "It") || `\nIt is ${describe(received)}, and carries no deferred exception`;
    return `expected the value ${isNot ? "not " : ""}to carry ${asked}${reasons}${given === undefined ? "" : `\nIts details are ${utils.stringify(given)}`}`;
  }
  return { pass, message };
}

function areAlike(
  a: DeferredException,
  b: DeferredException,
  equals: (a: unknown, b: unknown) => boolean,
): boolean {
  const [ofA, ofB] = [a, b].map(failuresOf);
  const isSame = (one: DeferredException, other: DeferredException): boolean => {
    const [kind] = kindsOf(one);
    return (
      kind === kindsOf(other)[0] &&
      (kind === UntaggedNaN || one.id === other.id || equals(one.details, other.details))
    );
  };
  return ofA.length === ofB.length && ofA.every((one, i) => isSame(one, ofB[i]));
}

/** Two exceptions are equal where their kinds and details are. `undefined` leaves the question to the runner. */
function equalExceptions(
  this: { equals: Equals },
  a: unknown,
  b: unknown,
  testers: unknown[],
): boolean | undefined {
  const equals = (x: unknown, y: unknown): boolean => this.equals(x, y, testers);
  if (isDeferred(a) || isDeferred(b))
    return isException(a) && isException(b) && areAlike(exceptionOf(a, {}), exceptionOf(b, {}), equals);
  if (!isObject(a) || !typedArrayName(a)) return undefined;
  // Elements are read as bits, which is exact on every engine.
  for (const index of (a as unknown as FloatArray).keys()) {
    const areNaNs = Number.isNaN(a[index]) && holdsNaN(a, index) && holdsNaN(b, index);
    if (areNaNs && !areAlike(exceptionAt(a, index, {}), exceptionAt(b, index, {}), equals)) return false;
  }
  return undefined;
}

/**
 * Adds `toCarry`, makes `toEqual` and its kin compare exceptions, writes them into snapshots, and has a failed
 * assertion say what a NaN carries. Call it in a setup file.
 */
export function extendExpect(expect: Expect): void {
  const isExpect = typeof expect?.extend === "function" && typeof expect.addEqualityTesters === "function";
  assertThat(
    isExpect,
    "extendExpect: the argument",
    "the `expect` of Vitest, or of Jest 29.4 or later",
    expect,
  );
  expect.extend({ toCarry } as never);
  expect.addEqualityTesters?.([equalExceptions] as never);
  const serialize = (value: unknown): string => `Deferred<${wordingOf(exceptionOf(value, {}))}>`;
  expect.addSnapshotSerializer({ test: isDeferred, serialize } as never);
  addReasons(expect);
}
