// Tells whether a `// snan-ignore` comment accepts a place.
import { ignoredLines } from "../../rewrite/ignore-comments.js";
import type { Spot } from "../model/records.js";
import type { Acceptance } from "./rule.js";

/** A host gives the same array for a file each time, so that the file is scanned once. */
const scanned = new WeakMap<readonly string[], ReadonlySet<number>>();

export function hasIgnoreComment(spot: Spot, { sourceLines }: Acceptance): boolean {
  const lines = spot.line === null ? undefined : sourceLines?.(spot);
  if (!lines) return false;
  const ignored = scanned.get(lines) ?? ignoredLines(lines);
  scanned.set(lines, ignored);
  return ignored.has(spot.line as number);
}
