// Checks what `JSON.stringify` writes. A replacer sees each value, so that no getter or `toJSON` runs twice.
import { isException } from "../exceptions/inspect.js";
import type { Boundary } from "../exceptions/stack.js";
import { type Callback, type Holder, typeOf } from "./built-ins.js";
import { raise } from "./raise.js";

type Replacer = (this: unknown, key: string, value: unknown) => unknown;

/** Shows the given keys of an object, in their order, as a list in place of a replacer would. */
function withOnlyKeys(value: unknown, keys: string[], views: Map<unknown, unknown>): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  const isWrapper = /^(Number|String|Boolean|BigInt)$/.test(typeOf(value));
  if (isWrapper || (JSON as { isRawJSON?(value: unknown): boolean }).isRawJSON?.(value)) return value;
  // An object keeps its view, so that a cycle is still one.
  if (!views.has(value)) {
    const handler = {
      ownKeys: () => keys,
      getOwnPropertyDescriptor: () => ({ enumerable: true, configurable: true }),
      get: (_: unknown, key: PropertyKey) => (value as Holder)[key],
    };
    views.set(value, new Proxy({}, handler));
  }
  return views.get(value);
}

function checking(site: string, boundary: Boundary, replacer?: unknown): Replacer {
  const isKey = (key: unknown): boolean => /^(String|Number)$/.test(typeOf(key));
  const keys = Array.isArray(replacer) && [...new Set(replacer.filter(isKey).map(String))];
  const views = new Map();
  return function (key, given) {
    const value = typeof replacer === "function" ? (replacer as Callback).call(this, key, given) : given;
    if (isException(value)) raise(site, boundary, value, this, +key);
    return keys ? withOnlyKeys(value, keys, views) : value;
  };
}

/** Takes `JSON.stringify`, and gives what to call in its place. */
export function $json(site: string, stringify: typeof JSON.stringify): unknown {
  return function checkedStringify(value: unknown, replacer?: unknown, space?: number): string | undefined {
    // Not in a tail call, which would take this frame off the stack on some engines.
    const text = stringify(value, checking(site, checkedStringify, replacer), space);
    return text;
  };
}

/** The same for `Response.json`, which has no room for a replacer. It still makes the status and the headers. */
export function $response(site: string, json: typeof Response.json): unknown {
  return function checkedJson(value: unknown, init?: ResponseInit): Response {
    const text = JSON.stringify(value, checking(site, checkedJson));
    return new Response(text, json.call(Response, text && null, init));
  };
}
