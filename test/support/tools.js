import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { root } from "./bundle.js";

/** Holds the runners, bundlers and packages of test/tools. */
export const TOOLS = join(root, "test/tools/node_modules");

/** Its loader differs from Node 20's and from the newest one's. The install keeps it out of `.bin`. */
export const NODE_22 = join(TOOLS, "node22/bin/node");

export function installTools() {
  if (!existsSync(TOOLS)) execFileSync("npm", ["ci"], { cwd: join(TOOLS, ".."), stdio: "inherit" });
}
