import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./bundle.js";

const FOLDER = join(root, "test/nodes");

/** The name and the binary of each older Node in test/nodes, which is installed on first use. */
export function olderNodes() {
  if (!existsSync(join(FOLDER, "node_modules")))
    execFileSync("npm", ["ci"], { cwd: FOLDER, stdio: "inherit" });
  const { devDependencies } = JSON.parse(readFileSync(join(FOLDER, "package.json"), "utf8"));
  return Object.keys(devDependencies).map((name) => [name, join(FOLDER, "node_modules", name, "bin/node")]);
}
