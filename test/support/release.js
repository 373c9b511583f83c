import { existsSync, mkdirSync, renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { root } from "./bundle.js";
import { output, run } from "./process.js";

/** The releases that compile markers, oldest first. */
export const RELEASES = ["809215d", "b30d804"];

/** The folder of a release, built from the repository's history on first use. */
export function previousRelease(release = RELEASES.at(-1)) {
  const folder = join(root, "node_modules/.cache", `snan-${release}`);
  if (existsSync(folder)) return folder;
  if (run("git", ["cat-file", "-e", `${release}^{commit}`]).status !== 0)
    throw new Error(
      `This test builds release ${release} from the repository's history, which this copy lacks. ` +
        "In a shallow clone, run `git fetch --unshallow`.",
    );
  const draft = `${folder}-${process.pid}`;
  mkdirSync(draft, { recursive: true });
  output("sh", ["-c", `git archive ${release} | tar -x -C "$0"`, draft]);
  symlinkSync(join(root, "node_modules"), join(draft, "node_modules"));
  output(process.execPath, ["scripts/build.js"], { cwd: draft });
  renameSync(draft, folder);
  return folder;
}
