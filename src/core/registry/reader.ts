// Reads the registry without bringing its code along, so that a program which defers nothing does not ship it.
import { core } from "../engine/core.js";
import { peekThreadWide, threadWide } from "../thread-wide.js";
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
