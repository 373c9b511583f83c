// Reads the baseline from the disk, and names files as it does.
import { readFileSync, statSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";
import { asPath } from "../../../rewrite/file-names.js";
import { type BaselineEntry, type Namer, parseBaseline } from "../../../trace/verdicts/baseline.js";
import type { Settings } from "../processes/settings.js";

const MAX_MEBIBYTES = 16;

export function checkBaselineSize(bytes: number): void {
  if (bytes > MAX_MEBIBYTES * 2 ** 20) throw new Error(`it is over the limit of ${MAX_MEBIBYTES} MiB`);
}

export function relativeTo(root: string): Namer {
  return (name) => {
    const file = asPath(name);
    return (isAbsolute(file) ? relative(root, file) : file.replaceAll(root + sep, "")).replaceAll(sep, "/");
  };
}

/** A decoder drops the byte-order mark. PowerShell writes UTF-16. */
function decoded(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`it is not valid ${encoding.toUpperCase()}`);
  }
}

/** Gives nothing where there is no such file, and throws where there is one that cannot be used. */
export function readBaseline({ baseline: { file, root } }: Settings): BaselineEntry[] | undefined {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (!stats.isFile()) throw new Error("it is not a file");
    checkBaselineSize(stats.size);
    return parseBaseline(decoded(readFileSync(file)));
  } catch (error) {
    throw new Error(`cannot use the baseline ${relativeTo(root)(file)}: ${(error as Error).message}`);
  }
}
