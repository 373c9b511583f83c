// Reads the registry without bringing its code along, so that a program which defers nothing does not ship it.
import { core } from "../engine/core.js";
import { peekThreadWide, threadWide } from "../thread-wide.js";
import { type Context, type Identity, type Occurrence, payloadKey } from "./occurrence.js";
import type { Registry } from "./registry.js";

/** Whichever copy of the package defines a kind puts its way to start the registry here. */
export const starter: { start?: () => Registry } = /* @__PURE__ */ threadWide("registry starter", () => ({}));

let started: Registry | undefined;

/** It is `undefined` while no kind has been defined, when no NaN can be one of ours. */
export function registryIfAny(): Registry | undefined {
  started ??= peekThreadWide<Registry>("registry") ?? starter.start?.();
  return started;
}

/** The core whose cell holds what was last recorded. */
export function sharedCore(): Registry["core"] {
  return registryIfAny()?.core ?? core();
}

/** The occurrence that a payload names, while it is retained. */
export function retainedAt(tag: number, serial: number): Occurrence | undefined {
  const found = registryIfAny()?.find(tag, serial);
  return (
    found && {
      kind: found.kind,
      details: found.details,
      context: found.context,
      key: payloadKey(tag, serial),
    }
  );
}

const keys = /* @__PURE__ */ threadWide("keys", () => ({ issued: 0 }));

export function keyOf(holder: { key?: number }): number {
  holder.key ??= ++keys.issued;
  return holder.key;
}

export function identityIn(occurrence: Occurrence): Identity {
  return occurrence.context?.identity ?? keyOf(occurrence);
}

/** The context under which an occurrence is recorded again, and stays the same failure. */
export function lastingContext(occurrence: Occurrence): Context {
  return { ...occurrence.context, identity: identityIn(occurrence) };
}
