// Removes the declaration files that no entry point leads to, which would otherwise be most of the package.
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join, normalize } from "node:path";

const declarationOf = (file) => normalize(file).replace(/\.(c?)js$/, ".d.$1ts");
const leavesOf = (tree) => (typeof tree === "string" ? [tree] : Object.values(tree).flatMap(leavesOf));

export function pruneDeclarations() {
  const { exports, typesVersions } = JSON.parse(readFileSync("package.json", "utf8"));
  const reached = new Set(leavesOf([exports, typesVersions]).map(declarationOf));
  for (const file of reached) {
    if (!/\.d\.c?ts$/.test(file) || !existsSync(file)) continue;
    for (const [, specifier] of readFileSync(file, "utf8").matchAll(/["'](\.\.?\/[^"']+\.c?js)["']/g))
      reached.add(declarationOf(join(dirname(file), specifier)));
  }
  for (const name of readdirSync("dist", { recursive: true })) {
    const file = join("dist", name);
    if (/\.d\.c?ts$/.test(file) && !reached.has(file)) rmSync(file);
  }
}
