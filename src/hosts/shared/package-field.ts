// Checks the `snan` field of a package.json.
import { describe } from "../../core/engine/describe.js";
import type { Manifest } from "./manifests.js";

export interface PackageField {
  readonly uses?: readonly string[];
  readonly strict?: boolean | "all";
  readonly carrier?: "number" | "boxed";
  readonly untagged?: "warn" | "raise";
  readonly link?: string;
}

const isName = (value: unknown): boolean => typeof value === "string" && value !== "";

const KEYS = new Map<string, [expected: string, accepts: (value: unknown) => boolean]>([
  [
    "uses",
    ['a list of globs, such as ["src/**/*.js"]', (value) => Array.isArray(value) && value.every(isName)],
  ],
  ["strict", ['true or false, or "all"', (value) => typeof value === "boolean" || value === "all"]],
  ["carrier", ['"boxed" or "number"', (value) => value === "boxed" || value === "number"]],
  ["untagged", ['"warn" or "raise"', (value) => value === "warn" || value === "raise"]],
  ["link", ['the path of a module, such as "../errors.js"', isName]],
]);

/** `refuse` hears what is wrong with it, and throws. */
export function fieldOf({ snan = {}, fault }: Manifest, refuse: (reason: string) => never): PackageField {
  if (fault) refuse(`its "snan" field cannot be read: ${fault}`);
  if (typeof snan !== "object" || snan === null || Array.isArray(snan))
    return refuse(`"snan" must be an object, not ${describe(snan)}`);
  for (const [key, value] of Object.entries(snan)) {
    const [expected, accepts] =
      KEYS.get(key) ?? refuse(`"snan" has no key ${describe(key)}; it takes ${[...KEYS.keys()].join(", ")}`);
    if (!accepts(value)) refuse(`"${key}" in "snan" must be ${expected}, not ${describe(value)}`);
    if (key !== "link" && !("uses" in snan)) refuse(`"${key}" in "snan" does nothing without "uses"`);
  }
  const { uses = [] } = snan as PackageField;
  if (uses.length > 0 && uses.every((glob) => glob.startsWith("!")))
    refuse('"uses" in "snan" only leaves files out; add a glob of the files to mark, such as "src/**"');
  return snan;
}
