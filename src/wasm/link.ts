import { payloadOfBits } from "../core/carriers/slots.js";
import { builtInKind } from "../core/exceptions/built-in.js";
import { contextFor, recordForSlot } from "../core/exceptions/define.js";
import { payloadException } from "../core/exceptions/resolve.js";
import type { Boundary } from "../core/exceptions/stack.js";
import { freshException } from "../core/helpers/failure.js";
import { crossedBounds } from "../core/helpers/operations.js";
import { registry } from "../core/registry/registry.js";
import { isBinary, OPERATIONS } from "./operations.js";
import { type LinkedException, readTable } from "./table.js";

/** The imports of the module `snan`. A NaN crosses as its bits, so it is exact on every engine. */
export type SnanImports = {
  defer(code: number, a: number, b: number): bigint;
  defer32(code: number, a: number, b: number): number;
  raise(operation: number, bits: bigint): never;
  raise32(operation: number, bits: number): never;
  fail(operation: number, a: number, b: number, result: number): never;
};

const unknownCode = builtInKind(
  "UnknownCode",
  ({ code, a, b }: Record<string, number>) =>
    `a WebAssembly module deferred code ${code} with ${a} and ${b}, but link() was given no such code`,
);

function operationName(code: number): string {
  return OPERATIONS[code] ?? `operation ${code}`;
}

function raise(operation: number, bits: bigint): never {
  throw payloadException(payloadOfBits(bits, false), {
    boundary: raise,
    operation: operationName(operation),
  });
}

function raise32(operation: number, bits: number): never {
  throw payloadException(payloadOfBits(BigInt(bits), true), {
    boundary: raise32,
    operation: operationName(operation),
  });
}

function fail(code: number, a: number, b: number, result: number): never {
  const operation = operationName(code);
  if (operation === "clamp") throw crossedBounds(a, b);
  throw freshException(operation, isBinary(code) ? [a, b] : [a], result, { boundary: fail, operation });
}

/** Gives each of a module's codes a kind, and returns the imports to pass as `{ snan }`. */
export function link(exceptions: Readonly<Record<number, LinkedException>> = {}): SnanImports {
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

  return { defer, defer32, raise, raise32, fail };
}
