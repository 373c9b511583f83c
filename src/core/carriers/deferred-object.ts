// Makes deferred objects: carriers that stand in for any value, and raise when used.
import { heldException, messageOf } from "../exceptions/resolve.js";
import type { Occurrence } from "../registry/occurrence.js";
import { threadWide } from "../thread-wide.js";

/** An object can be collected, so it holds its own occurrence and is never evicted. */
const occurrences = /* @__PURE__ */ threadWide("objects", () => new WeakMap<object, Occurrence>());

const CONSOLE_HOOKS: readonly unknown[] = [
  Symbol.for("nodejs.util.inspect.custom"),
  Symbol.for("Deno.customInspect"),
];

export function occurrenceOfObject(value: unknown): Occurrence | undefined {
  return typeof value === "function" ? occurrences.get(value) : undefined;
}

function standIn(): void {}

export function createDeferredObject(occurrence: Occurrence, awaitable: boolean): unknown {
  const show = (): string => `[deferred ${occurrence.kind.name}: ${messageOf(occurrence)}]`;
  // A bound function can be called and constructed, and has no fixed property that a trap must report.
  const target = standIn.bind(undefined);
  Object.defineProperty(target, "name", { value: `deferred ${occurrence.kind.name}` });
  for (const hook of CONSOLE_HOOKS) Reflect.set(target, hook as symbol, show);

  const handler: Record<string, unknown> = {};
  // `Reflect` has a function of the same name for each trap.
  for (const trap of Object.getOwnPropertyNames(Reflect)) {
    handler[trap] = function raise(_target: object, key?: unknown): unknown {
      if (trap === "get" && CONSOLE_HOOKS.includes(key)) return show;
      if (trap === "get" && key === "then" && awaitable) return undefined;
      const hasKey = trap !== "apply" && (typeof key === "string" || typeof key === "symbol");
      throw heldException(occurrence, {
        boundary: raise,
        operation: hasKey ? `${trap} ${String(key)}` : trap,
      });
    };
  }
  const object = new Proxy(target, handler);
  occurrences.set(object, occurrence);
  return object;
}
