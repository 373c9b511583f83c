// Makes the imports through which a user's WebAssembly module defers and raises exceptions.
import { payloadOfBits } from "../core/carriers/slots.js";
import { builtInKind } from "../core/exceptions/built-in.js";
import { contextFor, recordForSlot } from "../core/exceptions/define.js";
import { payloadException } from "../core/exceptions/resolve.js";
import type { Boundary } from "../core/exceptions/stack.js";
import { freshException, freshOccurrence } from "../core/helpers/failure.js";
import { crossedBounds } from "../core/helpers/operations.js";
import { registry } from "../core/registry/registry.js";
import { linkedImports } from "./linked.js";
import { isBinary, operationName } from "./operations.js";
import { outermost } from "./outermost.js";
import { type LinkedException, readTable, type TypedTable, type UntypedTable } from "./table.js";

/** The imports of the module `snan`. A NaN crosses as its bits, so it is exact on every engine. */
export type SnanImports = {
  defer(code: number, a: number, b: number): bigint;
  defer32(code: number, a: number, b: number): number;
  raise(operation: number, bits: bigint): never;
  raise32(operation: number, bits: number): never;
  fail(operation: number, a: number, b: number, result: number): never;
};

/** What `deferring` and `strict` need. */
type MarkerImports = {
  deferFailure(operation: number, a: number, b: number, result: number): bigint;
  deferFailure32(operation: number, a: number, b: number, result: number): number;
  isDeferred(bits: bigint): number;
};

/** What a module needs to take back the stack that throws leave behind. */
type StackImports = {
  outermost(): number;
  hold(operation: number, bits: bigint): void;
  hold32(operation: number, bits: number): void;
  holdFailure(operation: number, a: number, b: number, result: number): void;
  release(): never;
};

const unknownCode = builtInKind(
  "UnknownCode",
  ({ code, a, b }: Record<string, number>) =>
    `a WebAssembly module deferred code ${code} with ${a} and ${b}, but link() was given no such code`,
);

function exceptionOf(code: number, bits: bigint | number, narrow: boolean, boundary: Boundary): Error {
  return payloadException(payloadOfBits(BigInt(bits), narrow), { boundary, operation: operationName(code) });
}

function failureOf(code: number, a: number, b: number, result: number, boundary: Boundary): Error {
  const operation = operationName(code);
  if (operation === "clamp") return crossedBounds(a, b);
  return freshException(operation, isBinary(code) ? [a, b] : [a], result, { boundary, operation });
}

function raise(operation: number, bits: bigint): never {
  throw exceptionOf(operation, bits, false, raise);
}

function raise32(operation: number, bits: number): never {
  throw exceptionOf(operation, bits, true, raise32);
}

function fail(operation: number, a: number, b: number, result: number): never {
  throw failureOf(operation, a, b, result, fail);
}

function recordFailure(
  code: number,
  a: number,
  b: number,
  result: number,
  boundary: Boundary,
  narrow: boolean,
): void {
  const operands = isBinary(code) ? [a, b] : [a];
  const { kind, details, context } = freshOccurrence(operationName(code), operands, result, boundary);
  recordForSlot(kind, details, context, narrow);
}

function deferFailure(operation: number, a: number, b: number, result: number): bigint {
  recordFailure(operation, a, b, result, deferFailure, false);
  return registry().core.bits[0];
}

function deferFailure32(operation: number, a: number, b: number, result: number): number {
  recordFailure(operation, a, b, result, deferFailure32, true);
  return registry().core.words[2];
}

/** The tracer's tag does not count: it must change no result. */
function isDeferred(bits: bigint): number {
  const kind = registry().tags.leases.get(payloadOfBits(bits, false).tag)?.kind;
  return Number(kind !== undefined && !kind.isTraced);
}

// Rust moves its stack pointer by making calls. An exception made before those has none of them in its stack.
let held: Error | undefined;

function hold(operation: number, bits: bigint): void {
  held = exceptionOf(operation, bits, false, hold);
}

function hold32(operation: number, bits: number): void {
  held = exceptionOf(operation, bits, true, hold32);
}

function holdFailure(operation: number, a: number, b: number, result: number): void {
  held = failureOf(operation, a, b, result, holdFailure);
}

function release(): never {
  const exception = held ?? new TypeError("a WebAssembly module called release() with no exception held");
  held = undefined;
  throw exception;
}

/** Gives each of a module's codes a kind, and returns the imports to pass as `{ snan }`. */
export function link<Field extends string>(
  exceptions?: UntypedTable<Field>,
): SnanImports & StackImports & MarkerImports;
/** Gives each of a module's codes a kind, and returns the imports to pass as `{ snan }`. */
export function link<Classes extends Record<number, unknown>>(
  exceptions?: TypedTable<Classes>,
): SnanImports & StackImports & MarkerImports;
export function link(
  exceptions: Readonly<Record<number, LinkedException>> = {},
): SnanImports & StackImports & MarkerImports {
  const table = readTable(exceptions);
  const { bits, words } = registry().core;

  function record(code: number, a: number, b: number, boundary: Boundary, narrow: boolean): void {
    const entry = table.get(code);
    const kind = entry?.kind ?? unknownCode;
    const details = entry
      ? Object.fromEntries(entry.fields.map((field, i) => [field, i === 0 ? a : b]))
      : { code, a, b };
    recordForSlot(kind, details, contextFor(kind, boundary), narrow);
  }

  function defer(code: number, a: number, b: number): bigint {
    record(code, a, b, defer, false);
    return bits[0];
  }

  function defer32(code: number, a: number, b: number): number {
    record(code, a, b, defer32, true);
    return words[2];
  }

  const imports = {
    defer,
    defer32,
    raise,
    raise32,
    fail,
    outermost,
    hold,
    hold32,
    holdFailure,
    release,
    deferFailure,
    deferFailure32,
    isDeferred,
  };
  for (const one of Object.values(imports)) linkedImports.add(one);
  return imports;
}
