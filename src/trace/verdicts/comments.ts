// Finds the `// snan-ignore` comments by which a user accepts a NaN.
import type { Spot } from "../records.js";
import type { Acceptance } from "./rule.js";

export function hasIgnoreComment(spot: Spot, { sourceLines }: Acceptance): boolean {
  const lines = spot.line === null ? undefined : sourceLines?.(spot);
  if (!lines) return false;
  const index = (spot.line as number) - 1;
  return (
    /\/\/\s*snan-ignore\b/.test(lines[index] ?? "") || /^\s*\/\/\s*snan-ignore\b/.test(lines[index - 1] ?? "")
  );
}
