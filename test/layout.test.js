// The rules of docs/development.md that a program can check.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { parse } from "@babel/parser";
import { expect, test } from "vitest";
import { root } from "./support/bundle.js";

const read = (file) => readFileSync(join(root, file), "utf8");
const foldersIn = (folder) =>
  readdirSync(join(root, folder), { withFileTypes: true }).flatMap((one) =>
    one.isDirectory() && one.name !== "node_modules" ? `${folder}/${one.name}` : [],
  );
const filesIn = (folder) =>
  readdirSync(join(root, folder), { recursive: true }).map(
    (name) => `${folder}/${name.replaceAll("\\", "/")}`,
  );

const IMPORTS = filesIn("src")
  .filter((file) => /(?<!\.d)\.c?ts$/.test(file))
  .flatMap((file) =>
    parse(read(file), { sourceType: "module", plugins: ["typescript"] })
      .program.body.filter(({ source }) => source)
      .map(({ source: { value }, importKind, exportKind }) => ({
        file,
        target: value.startsWith(".") ? posix.join(file, "..", value).replace(/js$/, "ts") : value,
        isType: (importKind ?? exportKind) === "type",
      })),
  );

/** A path that leads back to its start, or nothing. */
function cycleIn(edges) {
  const cleared = new Set();
  function search(path) {
    const last = path.at(-1);
    if (path.indexOf(last) < path.length - 1) return path.slice(path.indexOf(last));
    if (cleared.has(last)) return undefined;
    for (const [from, to] of edges) {
      const cycle = from === last && to !== last && search([...path, to]);
      if (cycle) return cycle;
    }
    cleared.add(last);
  }
  return edges.map(([from]) => search([from])).find(Boolean);
}

test("the search finds a cycle, and only that", () => {
  const edges = ["ab", "ac", "bc", "cd"];
  expect([cycleIn(edges), cycleIn([...edges, "db"])]).toEqual([undefined, [..."bcdb"]]);
});

test("no module's code leads back to itself", () => {
  expect(
    cycleIn(IMPORTS.filter(({ isType }) => !isType).map(({ file, target }) => [file, target])),
  ).toBeUndefined();
});

test.each(["src", "src/trace", "src/trace/runtime", "src/trace/wasm", "src/hosts", "src/hosts/node"])(
  "the folders of %s have no cycle, not even of types",
  (parent) => {
    // The build writes parts of several folders there.
    const folders = foldersIn(parent).filter((folder) => folder !== "src/generated");
    const folderOf = (file) => folders.find((folder) => file.startsWith(`${folder}/`));
    const edges = IMPORTS.map(({ file, target }) => [folderOf(file), folderOf(target)]);
    expect(cycleIn(edges.filter(([from, to]) => from && to))).toBeUndefined();
  },
);

const PORTABLE = "core bits array wasm json swallowed expect survey workerd generated".replaceAll(" ", "|");

test.each([
  ["the library imports only itself", `src/(${PORTABLE})/`, `(?!src/(${PORTABLE})/|../build/)`],
  ["the tracer and the markers leave Node's modules to the hosts", "src/(trace|markers|uses)/", "node:"],
  ["the rewriter knows nothing of snan", "src/rewrite/", "src/(?!rewrite|generated)"],
  ["the markers know nothing of the tracer", "src/(markers|uses)/", "src/trace/"],
  [
    "verdicts and reports go by records alone",
    "src/trace/(model|verdicts|report)/",
    "src/trace/(runtime|js)/",
  ],
])("%s", (_, from, forbidden) => {
  const own = IMPORTS.filter(({ file }) => new RegExp(`^${from}`).test(file));
  expect(own).not.toEqual([]);
  expect(own.filter(({ target }) => new RegExp(`^${forbidden}`).test(target))).toEqual([]);
});

test("the table of folders has each of the source's", () => {
  const rows = read("docs/development.md")
    .match(/^\| `.*?\|/gm)
    .join();
  const folders = [...foldersIn("src").filter((folder) => folder !== "src/trace"), ...foldersIn("src/trace")];
  expect(folders.filter((folder) => !rows.includes(`\`${folder}/\``))).toEqual([]);
});

test("a test lies in the folder that is named as its source's, or in a suite", () => {
  const tests = foldersIn("test")
    .filter((folder) => !/^test\/(engines|packed|platforms|nodes|tools)$/.test(folder))
    .flatMap(filesIn)
    .filter((file) => file.endsWith(".test.js") && !file.startsWith("test/trace/meant/"));
  expect(tests).toContain("test/bits/bits.test.js");
  expect(
    tests.filter((file) => !existsSync(join(root, "src", posix.dirname(file).slice("test".length)))),
  ).toEqual([]);
});
