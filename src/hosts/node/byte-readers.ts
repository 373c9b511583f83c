// Node's functions that compare, hash or encode bytes are shown each NaN as it would be untraced.
import { createRequire } from "node:module";
import { withPlainBits } from "../../trace/runtime/conceal/plain-bits.js";
import { whenWatching } from "../../trace/runtime/findings.js";
import { interceptLater, type Trap } from "../../trace/runtime/intercept.js";

/** Picks what a call will read. */
type Reads = (self: unknown, args: unknown[]) => unknown[];

const require = createRequire(import.meta.url);
/** The trap and `withPlainBits`. Stacks leave them out, but they count towards the limit. */
const OWN_FRAMES = 2;
const COMPARISONS = [
  "deepEqual",
  "notDeepEqual",
  "deepStrictEqual",
  "notDeepStrictEqual",
  "partialDeepStrictEqual",
];
const BYTE_ENCODING = /^(hex|base64|base64url|latin1|binary)$/i;
const { subarray } = Buffer.prototype;

/** A call that reads a few bytes of a large buffer must not cost a search of it all. */
function part(buffer: unknown, ...range: unknown[]): unknown {
  const isRange = range.every((bound) => bound === undefined || (typeof bound === "number" && bound >= 0));
  return isRange && ArrayBuffer.isView(buffer) && buffer instanceof Uint8Array && range.some(Number.isFinite)
    ? Reflect.apply(subarray, buffer, range)
    : buffer;
}

const given: Reads = (_self, args) => args;
const compared: Reads = (self, [other, otherStart, otherEnd, start, end]) => [
  part(self, start, end),
  part(other, otherStart, otherEnd),
];
const encoded: Reads = (self, [encoding, start, end]) =>
  typeof encoding === "string" && BYTE_ENCODING.test(encoding) ? [part(self, start, end)] : [];

function trapFor(reads: Reads): Trap {
  return (method, self, args) => {
    const values = reads(self, args);
    if (!values.some((value) => typeof value === "object")) return Reflect.apply(method, self, args);
    const limit = Error.stackTraceLimit;
    const isRaised = limit > 0 && Reflect.set(Error, "stackTraceLimit", limit + OWN_FRAMES);
    try {
      return withPlainBits(values, Reflect.apply.bind(undefined, method, self, args));
    } finally {
      if (isRaised) Error.stackTraceLimit = limit;
    }
  };
}

function wrap(holder: object | undefined, names: readonly string[], reads: Reads = given): void {
  interceptLater(holder, names, trapFor(reads));
}

export function hideTagsFromByteReaders(): void {
  const assert = require("node:assert");
  for (const holder of [assert, assert.strict, assert.Assert?.prototype]) wrap(holder, COMPARISONS);
  wrap(require("node:util"), ["isDeepStrictEqual"]);
  wrap(require("node:zlib"), ["crc32"]);
  wrap(Buffer, ["compare"]);
  const crypto = process.versions.openssl ? require("node:crypto") : undefined;
  wrap(crypto, ["hash", "timingSafeEqual"]);
  // A method is looked up at each call, so these can wait.
  whenWatching(() => {
    wrap(Buffer.prototype, ["equals", "compare"], compared);
    wrap(Buffer.prototype, ["toString"], encoded);
    if (!crypto) return;
    for (const name of ["Hash", "Hmac", "Sign", "Verify"]) wrap(crypto[name]?.prototype, ["update"]);
    if (crypto.subtle) wrap(Object.getPrototypeOf(crypto.subtle), ["digest"]);
  });
}
