import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Cache, cacheKey } from "../../../src/hosts/shared/cache.js";
import { REGISTER } from "../../support/loading.js";
import { run, scratchFolder, writeFiles } from "../../support/process.js";

const mapTo = (source) => JSON.stringify({ version: 3, sources: [source], mappings: "AAAA" });
const PROGRAM = {
  "node_modules/.keep": "",
  "main.mjs": 'import "./a.cjs"; let one = 1; one /= one;',
  "a.cjs": `let zero = 0; console.log(zero / zero);\n//# source${"MappingURL"}=a.map`,
  "a.map": mapTo("first.ts"),
};

/** V8's coverage lists every script that any thread compiled. */
function trace(cwd) {
  const coverage = scratchFolder();
  const env = { ...process.env, NODE_V8_COVERAGE: coverage };
  const { stderr } = run(process.execPath, ["--require", REGISTER, "main.mjs"], { cwd, env });
  const scripts = readdirSync(coverage).flatMap(
    (name) => JSON.parse(readFileSync(join(coverage, name))).result,
  );
  return {
    stderr,
    hasParser: scripts.some(({ url }) => /\/meriyah\/|rewrite-module|rewriter\.c?js/.test(url)),
  };
}

test("a warm run loads no parser, and a change to the code or its map is seen", () => {
  const cwd = scratchFolder(PROGRAM);
  const cold = trace(cwd);
  expect(cold).toEqual({ stderr: expect.stringContaining("first.ts:1"), hasParser: true });
  expect(trace(cwd)).toEqual({ stderr: cold.stderr, hasParser: false });
  expect(trace(writeFiles(cwd, { "a.map": mapTo("second.ts") })).stderr).toContain("second.ts:1");
  expect(trace(writeFiles(cwd, { "a.cjs": "\nlet zero = 0; console.log(zero % zero);" })).stderr).toContain(
    "a.cjs:2",
  );
});

test("a cache that cannot be written changes nothing", () => {
  const { stderr } = trace(scratchFolder({ ...PROGRAM, "node_modules/.cache": "a file, not a folder" }));
  expect(stderr).toContain("first.ts:1");
});

test("a damaged, cut or misplaced entry is a miss", () => {
  const folder = scratchFolder();
  const cache = new Cache(folder);
  const [key, other] = [cacheKey("a", "b"), cacheKey("ab", "")];
  cache.write(key, { size: 1 }, Buffer.from("a\nbody"));
  expect(cache.read(key)).toEqual({ facts: { size: 1 }, body: Buffer.from("a\nbody") });
  const text = readFileSync(join(folder, key), "utf8");
  writeFileSync(join(folder, other), text);
  expect(cache.read(other)).toBeUndefined();
  for (const damaged of ["", text.slice(0, -1), text.replace("body", "bodY"), text.replace(":1", ":2")]) {
    writeFileSync(join(folder, key), damaged);
    expect(cache.read(key)).toBeUndefined();
  }
});

test("the cache stays under its limit, across runs", () => {
  const folder = scratchFolder();
  const limit = 100_000;
  for (let i = 0; i < 60; i++) {
    new Cache(folder, limit).write(cacheKey(String(i)), null, Buffer.alloc(8000));
    const sizes = readdirSync(folder).map((name) => statSync(join(folder, name)).size);
    expect(sizes.length).toBeGreaterThan(1);
    expect(sizes.reduce((a, b) => a + b)).toBeLessThanOrEqual(limit);
  }
});
