import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL("tools/", import.meta.url));

export function installEngines() {
  if (existsSync(join(folder, "node_modules"))) return;
  execFileSync("npm", ["ci"], { cwd: folder, stdio: "inherit" });
}

export function requireTool(name) {
  installEngines();
  return createRequire(folder)(name);
}

/** `node` (the newest), `bun`, `deno` or `workerd`, as installed from npm. */
export function engineBinary(name) {
  return join(folder, "node_modules", ".bin", name);
}

/** The program that an environment variable names, or else the first of `names` on the PATH. */
export function findProgram(variable, names) {
  const candidates = names.flatMap((name) => process.env.PATH.split(delimiter).map((dir) => join(dir, name)));
  const found = process.env[variable] ?? candidates.find(existsSync);
  if (!found) throw new Error(`${names[0]} is not on the PATH; install it, or set ${variable}`);
  return found;
}
