// Makes boxes: frozen objects that stand for a failed number, and trap as a signalling NaN would. Unlike a deferred
// object, a box can be probed, as a framework does with whatever it stores.
import { heldException } from "../exceptions/resolve.js";
import type { Occurrence } from "../registry/occurrence.js";
import { CONSOLE_HOOKS, describeHeld, hold, occurrenceOfObject } from "./deferred-object.js";

function trapFor(operation: string): () => never {
  return function trap(this: unknown): never {
    const occurrence = occurrenceOfObject(this);
    throw occurrence
      ? heldException(occurrence, { boundary: trap, operation })
      : new TypeError("this is not a deferred number");
  };
}

function createPrototype(): object {
  const methods = Object.getOwnPropertyNames(Number.prototype).filter((name) => name !== "constructor");
  const members: [PropertyKey, unknown][] = [
    ...[...methods, "toJSON"].map((name): [string, unknown] => [name, trapFor(name)]),
    [Symbol.toPrimitive, trapFor("convert")],
    [Symbol.iterator, trapFor("iterate")],
    // Without it, Vue takes a box for plain data, and walks it.
    [Symbol.toStringTag, "DeferredNumber"],
    ...CONSOLE_HOOKS.map((hook): [symbol, unknown] => [hook, describeHeld]),
  ];
  return Object.create(Number.prototype, Object.fromEntries(members.map(([key, value]) => [key, { value }])));
}

const prototype = /* @__PURE__ */ createPrototype();
/** A clone reads only this. React's development build passes over a key that begins with an underscore. */
const FIELDS = { _deferred: { get: /* @__PURE__ */ trapFor("copy"), enumerable: true } };

export function createBox(occurrence: Occurrence): number {
  return hold(Object.freeze(Object.create(prototype, FIELDS)), occurrence);
}
