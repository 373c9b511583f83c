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

/** Kept apart from each proxy's target, which a console may show. */
const targets = /* @__PURE__ */ new WeakMap<object, [occurrence: Occurrence, awaitable: boolean]>();

function standIn(): void {}

/** A console calls it on the proxy, or on its target. */
function show(this: object): string {
  const occurrence = (occurrenceOfObject(this) ?? targets.get(this)?.[0]) as Occurrence;
  return `[deferred ${occurrence.kind.name}: ${messageOf(occurrence)}]`;
}

function createHandler(): object {
  const traps: Record<string, unknown> = {};
  // `Reflect` has a function of the same name for each trap.
  for (const trap of Object.getOwnPropertyNames(Reflect)) {
    traps[trap] = function raise(target: object, key?: unknown): unknown {
      const [occurrence, awaitable] = targets.get(target) as [Occurrence, boolean];
      if (trap === "get" && CONSOLE_HOOKS.includes(key)) return show.bind(target);
      if (trap === "get" && key === "then" && awaitable) return undefined;
      const hasKey = trap !== "apply" && (typeof key === "string" || typeof key === "symbol");
      throw heldException(occurrence, {
        boundary: raise,
        operation: hasKey ? `${trap} ${String(key)}` : trap,
      });
    };
  }
  return traps;
}

/** One serves every object, since a set of traps takes a kilobyte. */
const handler = /* @__PURE__ */ createHandler();

export function createDeferredObject(occurrence: Occurrence, awaitable: boolean): unknown {
  // A bound function can be called and constructed, and has no fixed property that a trap must report.
  const target = standIn.bind(undefined);
  Object.defineProperty(target, "name", { value: `deferred ${occurrence.kind.name}` });
  for (const hook of CONSOLE_HOOKS) Reflect.set(target, hook as symbol, show);
  targets.set(target, [occurrence, awaitable]);
  const object = new Proxy(target, handler);
  occurrences.set(object, occurrence);
  return object;
}
