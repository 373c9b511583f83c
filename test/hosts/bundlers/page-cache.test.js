import { readdirSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { traceThrough } from "../../../src/hosts/bundlers/page-module.js";
import { Cache } from "../../../src/hosts/shared/cache.js";
import { readSourceMap } from "../../../src/rewrite/source-map.js";
import { scratchFolder } from "../../support/process.js";

const mapped = (mappings) => () =>
  readSourceMap({ version: 3, sources: ["a.ts"], names: [], mappings }, "/p/a.js");
const MODULE = {
  code: "f(a / b);",
  file: "/p/a.js",
  inputMap: mapped("AAAA,MAAM"),
  readSource: () => "f(a / b);",
};

test("a page's module is rewritten once, and its map only when it is asked for", () => {
  const folder = scratchFolder();
  const { code } = traceThrough(new Cache(folder), MODULE);
  expect(readdirSync(folder).filter((name) => name !== "usage")).toHaveLength(1);
  const cache = new Cache(folder);
  const write = vi.spyOn(cache, "write");
  const again = traceThrough(cache, MODULE);
  expect(again.code).toBe(code);
  expect(write).not.toHaveBeenCalled();
  expect(again.map).toBe(traceThrough(undefined, MODULE).map);
});

test.each([
  ["input map", {}, { inputMap: mapped("AACA,MAAM") }],
  ["source", {}, { readSource: () => "f(a/  b);" }],
  ["kind", {}, { isScript: true }],
  ["excluded parts", { tracesSource: () => true }, { tracesSource: () => false }],
])("a module is rewritten again after a change to its %s", (_, before, after) => {
  const cache = new Cache(scratchFolder());
  const first = traceThrough(cache, { ...MODULE, ...before }).code;
  const second = traceThrough(cache, { ...MODULE, ...after }).code;
  expect(second).not.toBe(first);
  expect(second).toBe(traceThrough(undefined, { ...MODULE, ...after }).code);
});
