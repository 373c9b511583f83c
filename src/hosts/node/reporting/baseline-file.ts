// Reads the baseline from the disk, and names files as it does.

import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { asPath } from "../../../rewrite/file-names.js";
import type { BaselineEntry, Namer } from "../../../trace/verdicts/baseline.js";
import type { BaselineContents } from "../../../trace/verdicts/baseline-text.js";
import { distinctEntries, fromVersion1, parseBaseline } from "../../../trace/verdicts/baseline-text.js";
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

/**
 * The paths of version 1 start from the folder that the run was started in, which is this one or the baseline's own.
 * An entry is read in each way that leads to a file.
 */
function migrated(entry: BaselineEntry, { file, root }: Settings["baseline"]): BaselineEntry[] {
  const folder = dirname(file);
  const isOwn = (name: string): boolean => !name.startsWith("node_modules/");
  const readings = [root, folder].map((start) =>
    fromVersion1(entry, (name) => (isOwn(name) ? relativeTo(folder)(resolve(start, name)) : name)),
  );
  const found = readings.filter((one) => isOnDisk(one.usedIn ?? one.file, folder));
  return found.length > 0 ? found : root === folder ? readings : [readings[0], fromVersion1(entry, String)];
}

/** A module with no file of its own is named after the script that holds it. */
export function isOnDisk(name: string, folder: string): boolean {
  return existsSync(resolve(folder, name.replace(/ \(wasm\)$/, "")));
}

/** Gives nothing where there is no such file, and throws where there is one that cannot be used. */
export function readBaseline({ baseline }: Settings): BaselineContents | undefined {
  try {
    const stats = statSync(baseline.file, { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (!stats.isFile()) throw new Error("it is not a file");
    checkBaselineSize(stats.size);
    const contents = parseBaseline(decoded(readFileSync(baseline.file)));
    if (contents.version > 1) return contents;
    return {
      ...contents,
      accepted: distinctEntries(contents.accepted.flatMap((entry) => migrated(entry, baseline))),
    };
  } catch (error) {
    throw new Error(
      `cannot use the baseline ${relativeTo(process.cwd())(baseline.file)}: ${(error as Error).message}`,
    );
  }
}
