// What package.json asks of a file, and the comment by which compiled code records that. A file must not be compiled
// twice, since its `unchecked.operators()` would be gone.
import type { Locator } from "../rewrite/locator.js";
import { COMPILED_USE } from "./detect.js";

export interface UsesSetting {
  readonly isStrict: boolean | "all";
  readonly isBoxed?: boolean;
  readonly warns: boolean;
  /** For a bundle that is marked in part: whether what came from this source is. */
  covers?(source: string): boolean;
  /** Whether the file would run as an ES module, even with no import or export. */
  readonly isEsm: boolean;
  /** Names all that decides the output. */
  readonly record?: string;
  /** Hears that the file is a classic script, which can import nothing. */
  onUnreachable(): void;
}

const SIGNATURE = "snan: uses compiled */";
const RECORD_AT_END = /\/\*!? ([\w ]+); snan: uses compiled \*\/(?:\s*\/\/.*)*\s*$/;

/** Bundlers keep a comment that starts with `!`, which matters most where nothing else shows the work. */
export function signature({ record }: UsesSetting, hasLostMarker: boolean): string {
  return `/*${hasLostMarker ? "!" : ""} ${record ? `${record}; ` : ""}${SIGNATURE}`;
}

/** The setting that the file was compiled with. One inside the file is of a part that was bundled into it. */
export function recordOf(code: string): string | undefined {
  return code.includes(SIGNATURE) ? code.match(RECORD_AT_END)?.[1] : undefined;
}

export function coversOffset({ covers }: UsesSetting, locator: Locator, offset: number): boolean {
  return covers?.(locator.fileAt(locator.locate(offset)[0])) ?? true;
}

/** A built file may have lost its comments. */
export function isCompiledAlready(setting: UsesSetting, code: string, built: Locator | undefined): boolean {
  if (setting.covers ? recordOf(code) !== undefined : code.includes(SIGNATURE)) return true;
  return !!built && [...code.matchAll(COMPILED_USE)].some(({ index }) => coversOffset(setting, built, index));
}
