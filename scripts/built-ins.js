// To import a module of Node's, Node reads all of its lazy members, which loads streams, web crypto and much else.
// A bundle that every traced thread starts with takes those modules as `require` would.
import { readFileSync, writeFileSync } from "node:fs";

const IMPORT = /^import (?:(\w+)(?:, )?)?(\{[^}]*\})? from ("node:[\w/]+");$/gm;
// An old Node must get far enough to be told that it is too old.
const HEAD = `const nodeBuiltIn = process.getBuiltinModule ?? createOldRequire(import.meta.url);
import { createRequire as createOldRequire } from "node:module";\n`;

export function takeBuiltInsLazily(file) {
  const code = readFileSync(file, "utf8").replace(IMPORT, (_, whole, members, name) =>
    [whole, members?.replaceAll(" as ", ": ")]
      .filter(Boolean)
      .map((target) => `var ${target} = nodeBuiltIn(${name});`)
      .join(" "),
  );
  writeFileSync(file, HEAD + code);
}
