import { existsSync, mkdirSync, renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { root } from "./bundle.js";
import { output } from "./process.js";

const RELEASE = "809215d";

/** The folder of the previous release, built from the repository's history on first use. */
export function previousRelease() {
  const folder = join(root, "node_modules/.cache", `snan-${RELEASE}`);
  if (existsSync(folder)) return folder;
  const draft = `${folder}-${process.pid}`;
  mkdirSync(draft, { recursive: true });
  output("sh", ["-c", `git archive ${RELEASE} | tar -x -C "$0"`, draft]);
  symlinkSync(join(root, "node_modules"), join(draft, "node_modules"));
  output(process.execPath, ["scripts/build.js"], { cwd: draft });
  renameSync(draft, folder);
  return folder;
}
