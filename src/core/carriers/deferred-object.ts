// Makes deferred objects: carriers that stand in for any value, and raise when used. It also knows the boxes.
import { heldException, messageOf } from "../exceptions/resolve.js";
import type { Occurrence } from "../registry/occurrence.js";
import { threadWide } from "../thread-wide.js";

/** An object can be collected, so it holds its own occurrence and is never evicted. */
const occurrences = /* @__PURE__ */ threadWide("objects", () => new WeakMap<object, Occurrence>());
/** A lookup for each object that is tested takes several times as long as the test, and most programs make no box. */
const boxes = /* @__PURE__ */ threadWide("boxes", () => ({ exist: false }));

export const CONSOLE_HOOKS: readonly symbol[] = [
  Symbol.for("nodejs.util.inspect.custom"),
  Symbol.for("Deno.customInspect"),
];

/** For a deferred object or a box. */
export function occurrenceOfObject(value: unknown): Occurrence | undefined {
  return typeof value === "function" || (typeof value === "object" && boxes.exist)
    ? occurrences.get(value as object)
    : undefined;
}

export function isBox(value: unknown): boolean {
  return typeof value === "object" && boxes.exist && occurrences.has(value as object);
}

export function hold<Carrier>(carrier: Carrier, occurrence: Occurrence): Carrier {
  boxes.exist ||= typeof carrier === "object";
  occurrences.set(carrier as object, occurrence);
  return carrier;
}

/** Kept apart from each proxy's target, which a console may show. */
const targets = /* @__PURE__ */ new WeakMap<object, [occurrence: Occurrence, awaitable: boolean]>();

function standIn(): void {}

/** A console calls it on a box, on a proxy, or on that proxy's target. */
export function describeHeld(this: object): string {
  const occurrence = occurrenceOfObject(this) ?? targets.get(this)?.[0];
  return occurrence ? `[deferred ${occurrence.kind.name}: ${messageOf(occurrence)}]` : "[deferred]";
}

function createHandler(): object {
  const traps: Record<string, unknown> = {};
  // `Reflect` has a function of the same name for each trap.
  for (const trap of Object.getOwnPropertyNames(Reflect)) {
    traps[trap] = function raise(target: object, key?: unknown): unknown {
      const [occurrence, awaitable] = targets.get(target) as [Occurrence, boolean];
      if (trap === "get" && CONSOLE_HOOKS.includes(key as symbol)) return describeHeld.bind(target);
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
  for (const hook of CONSOLE_HOOKS) Reflect.set(target, hook, describeHeld);
  targets.set(target, [occurrence, awaitable]);
  return hold(new Proxy(target, handler), occurrence);
}
