import { readFileSync, statSync } from "node:fs";
import { LINE_BREAKS } from "../../rewrite/lines.js";

/** A path from a source map could name a pipe or a device, which would block. */
export function linesOnDisk(path: string): string[] | undefined {
  try {
    return statSync(path).isFile()
      ? readFileSync(path, "utf8")
          .replace(/^\ufeff/, "")
          .split(LINE_BREAKS)
      : undefined;
  } catch {
    return undefined;
  }
}

export function lineOnDisk(path: string, line: number): string | undefined {
  return linesOnDisk(path)?.[line - 1];
}
