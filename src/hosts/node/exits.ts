// Where a NaN leaves JavaScript in Node. That is a use, and the bytes that leave are those of an untraced run.

import { plainCopyOf, removeTags, withPlainBits } from "../../trace/runtime/conceal/plain-bits.js";
import { leaveAsBytes } from "../../trace/runtime/conceal/plain-numbers.js";
import { findings, whenWatching } from "../../trace/runtime/findings.js";
import { isProxy } from "../../trace/runtime/host.js";
import {
  interceptLater,
  isNative,
  type Method,
  observeResult,
  type Trap,
} from "../../trace/runtime/intercept.js";
import { noteWithin, type Reach } from "../../trace/runtime/interceptors/nested-values.js";
import { observeRows } from "../../trace/runtime/interceptors/rows.js";
import { AS_BYTES, type Event } from "../../trace/runtime/sites/events.js";
import { noteNumber } from "../../trace/runtime/sites/fates.js";
import { ROWS } from "../../uses/table.js";
import { whenLoaded } from "./built-in-modules.js";

const SERIALISED: Event = { kind: "serialised" };
const BOUND: Event = { kind: "sqlite" };
const TO_ADDON: Event = { kind: "addon" };
const WHOLE: Reach = { depth: 32, items: 1_000_000 };
/** The parameters of a statement may be named, in an object. */
const PARAMETERS: Reach = { depth: 1, items: 0 };
const FLOAT_WRITES = ["writeFloatLE", "writeFloatBE", "writeDoubleLE", "writeDoubleBE"];
const COMPRESSORS = ["gzip", "deflate", "deflateRaw", "brotliCompress", "zstdCompress"];

/** Rewritten code sees most such calls by itself, but not `buffer[name](x)`. */
function writeFloat(method: Method, self: unknown, args: unknown[]): unknown {
  const [value, offset] = args;
  if (value === value) return Reflect.apply(method, self, args);
  return method.call(self, leaveAsBytes(value as number, AS_BYTES, writeFloat), offset);
}

function serialize(method: Method, self: unknown, args: unknown[]): unknown {
  if (!findings.hasBirths) return Reflect.apply(method, self, args);
  noteWithin(args[0], SERIALISED, WHOLE, serialize);
  const bytes = withPlainBits(args, () => Reflect.apply(method, self, args)) as Uint8Array;
  removeTags(bytes);
  return bytes;
}

function runStatement(method: Method, self: unknown, args: unknown[]): unknown {
  for (const value of args) noteWithin(value, BOUND, PARAMETERS, runStatement);
  return Reflect.apply(method, self, args.some(ArrayBuffer.isView) ? args.map(plainCopyOf) : args);
}

function callAddon(method: Method, self: unknown, args: unknown[]): unknown {
  for (const value of args) if (value !== value) noteNumber(value as number, TO_ADDON, callAddon);
  return Reflect.apply(method, self, args);
}

/** A list of buffers, or of a stream's `{ chunk }`s, is itself unless one of them holds a tag. */
function plainData(data: unknown): unknown {
  if (!Array.isArray(data) || isProxy(data)) return plainCopyOf(data);
  const parts = data.map((part) => {
    if (!part?.chunk) return plainCopyOf(part);
    const chunk = plainCopyOf(part.chunk);
    return chunk === part.chunk ? part : { ...part, chunk };
  });
  return parts.every((part, i) => part === data[i]) ? data : Object.assign([], data, parts);
}

/** The bytes may be read after the call returns, so it gets a copy. A callback is handed the original. */
function writing(position: number): Trap {
  return (method, self, args) => {
    const [data, callback] = [args[position], args.at(-1)];
    const copy = plainData(data);
    if (!Object.is(copy, data)) {
      args[position] = copy;
      if (typeof callback === "function")
        args[args.length - 1] = (...results: unknown[]): unknown =>
          callback(...results.map((result) => (result === copy ? data : result)));
    }
    return Reflect.apply(method, self, args);
  };
}

const andSync = (names: readonly string[]): string[] => names.flatMap((name) => [name, `${name}Sync`]);

/** A class keeps its identity, so only its methods are wrapped. It is known by its capital. */
function watchAddon(holder: unknown, isPrototype = false): void {
  if (Object(holder) !== holder) return;
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
    if (name === "constructor" || !isNative(value)) continue;
    if (isPrototype || !/^[A-Z]/.test(name)) interceptLater(holder as object, [name], callAddon);
    else watchAddon(value.prototype, true);
  }
}

export function watchExits(): void {
  interceptLater(Buffer.prototype, FLOAT_WRITES, writeFloat);
  observeResult(process, "dlopen", (_result, _self, [addon]) => watchAddon((addon as NodeJS.Module).exports));
  whenLoaded({
    v8: (v8) => interceptLater(v8, ["serialize"], serialize),
    sqlite: ({ StatementSync }) =>
      interceptLater(StatementSync?.prototype, ["run", "get", "all", "iterate"], runStatement),
    fs: (fs) => interceptLater(fs, andSync(["write", "writev", "writeFile", "appendFile"]), writing(1)),
    "internal/fs/promises": (fs) => interceptLater(fs.promises, ["writeFile", "appendFile"], writing(1)),
    net: (net) =>
      whenWatching(() => interceptLater(net.Socket?.prototype, ["_write", "_writev"], writing(0))),
    dgram: ({ Socket }) => interceptLater(Socket?.prototype, ["send"], writing(0)),
    zlib: (zlib) => interceptLater(zlib, andSync(COMPRESSORS), writing(0)),
  });
  const modules = ROWS.flatMap(
    ({ owner, seen }) => (seen === "wrapped" && owner?.match(/(?<=^node:)\w+/)) || [],
  );
  whenLoaded(
    Object.fromEntries(modules.map((name) => [name, (exports) => observeRows(exports, `node:${name}.`)])),
  );
}
