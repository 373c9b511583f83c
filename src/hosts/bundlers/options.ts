import { describe } from "../../core/engine/describe.js";

export interface Options {
  /** Whether to trace NaN births too. Markers are compiled either way. */
  readonly trace?: boolean;
  /** Globs of files or folders to leave untraced. */
  readonly exclude?: readonly string[];
  /** Throw at the first birth. */
  readonly throw?: boolean;
  /** `false` leaves WebAssembly untraced. */
  readonly wasm?: boolean;
  /** Whether to show the badge. By default it is shown, unless a test drives the browser. */
  readonly badge?: boolean;
}

export function checkOptions(options: Options, plugin: string): void {
  if (typeof options !== "object" || options === null)
    throw new TypeError(`${plugin}: the options must be an object, not ${describe(options)}`);
  const { exclude = [] } = options;
  if (!Array.isArray(exclude) || !exclude.every((glob) => typeof glob === "string" && glob))
    throw new TypeError(`${plugin}: exclude must be an array of globs`);
  for (const name of ["trace", "throw", "wasm", "badge"] as const)
    if (options[name] !== undefined && typeof options[name] !== "boolean")
      throw new TypeError(`${plugin}: ${name} must be true or false, not ${describe(options[name])}`);
}
