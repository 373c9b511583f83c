import { expect, test } from "vitest";
import { sourceMapOf } from "../../../src/hosts/shared/source-maps.js";
import { origins, traceSource } from "../../../src/hosts/trace.js";
import { mapReferenceOf } from "../../../src/rewrite/map-reference.js";
import { originalPosition, soundSourceMap, sourceName } from "../../../src/rewrite/source-map.js";

const MAP = JSON.stringify({ version: 3, sources: ["a.ts"], mappings: "AAAA" });
const COMMENT = `//# source${"MappingURL"}=data:application/json;base64,${btoa(MAP)}`;
const BANNER = "/".repeat(200);

test.each([
  ["nothing", "", ["a.ts"]],
  ["line comments", `\r\n${BANNER}\n//# debugId=1\n`, ["a.ts"]],
  ["a banner and more code, as in joined files", `\n${BANNER}\nrun();\n`, undefined],
  ["the end of a string", '";', undefined],
  ["the end of a string in single quotes", "');", undefined],
  ["the end of Jest's wrapper", "\n}});", ["a.ts"]],
  ["a block comment", "\n/* the end */", ["a.ts"]],
  ["the end of a template", "\n`;", undefined],
])("a source map comment followed by %s", (_name, rest, sources) => {
  expect(sourceMapOf(`start();\n${COMMENT}${rest}`, "/a.js")?.sources).toEqual(sources);
});

const NAME = `source${"MappingURL"}`;
const DATA = `data:application/json;base64,${btoa(MAP)}`;

test.each([
  `//@ ${NAME}=${DATA}`,
  `//#${NAME}=${DATA}`,
  `//#\t ${NAME}=${DATA}  \r\n`,
  `/*# ${NAME}=${DATA} */`,
  `/*@ ${NAME}=${DATA}*/`,
  `//# ${NAME}=missing.map\n//# ${NAME}=${DATA}`,
  `//# ${NAME}=DATA:application/json;charset=utf-8;BASE64,${encodeURIComponent(btoa(MAP))}`,
  `//# ${NAME}=data:,${encodeURIComponent(MAP)}`,
  `//# ${NAME}=data:;base64,${btoa(`)]}'garbage\n${MAP}`)}`,
])("spelling %# of the comment is read", (comment) => {
  expect(sourceMapOf(`start();\n${comment}`, "/a.js")?.sources).toEqual(["a.ts"]);
});

const mapWith = (fields) => ({ ...JSON.parse(MAP), ...fields });
const section = (line, map) => ({ offset: { line, column: 0 }, map });
const read = (map) => soundSourceMap(JSON.stringify(map), "/out/a.js.map");

test.each([
  ["a source out of range", mapWith({ mappings: "AAAA;ACAA" })],
  ["a negative source", mapWith({ mappings: "ADAA" })],
  ["a negative line", mapWith({ mappings: "AADA" })],
  ["a negative column", mapWith({ mappings: "DAAA" })],
  ["a stray character", mapWith({ mappings: "AA!A" })],
  ["an unfinished number", mapWith({ mappings: "AAg" })],
  ["an unfinished number before a comma", mapWith({ mappings: "AAAg,AAAA" })],
  ["two fields", mapWith({ mappings: "AA;AACA" })],
  ["three fields", mapWith({ mappings: "AAA" })],
  ["six fields", mapWith({ mappings: "AAAAAA" })],
  ["a number past 32 bits", mapWith({ mappings: "AAggggggEA" })],
  ["minus zero", mapWith({ mappings: "AABA" })],
  ["a list of numbers for mappings", mapWith({ mappings: [1] })],
  ["a number for a root", mapWith({ sourceRoot: 1 })],
  ["sections and mappings", mapWith({ sections: [section(0, mapWith())] })],
  [
    "sections that overlap",
    { version: 3, sections: [section(0, mapWith({ mappings: "AAAA;;AACA" })), section(1, mapWith())] },
  ],
  ["no mappings", mapWith({ mappings: undefined })],
  ["no sources", mapWith({ sources: undefined })],
  ["another version", mapWith({ version: 2 })],
  ["a damaged section", { version: 3, sections: [section(0, mapWith({ sources: [] }))] }],
  ["sections out of order", { version: 3, sections: [section(2, mapWith()), section(1, mapWith())] }],
  ["a huge offset", { version: 3, sections: [section(2 ** 40, mapWith())] }],
  ["nothing in it", null],
])("a map with %s is ignored", (_name, map) => {
  expect(read(map)).toBeUndefined();
});

test("a null source maps to nothing, and the others still count", () => {
  const map = read(mapWith({ sources: [null, "b.ts"], mappings: "AAAA;ACAA" }));
  expect([1, 2].map((line) => originalPosition(map, line, 1)?.file)).toEqual([undefined, "/out/b.ts"]);
});

test("an index map is read", () => {
  const map = read({
    version: 3,
    sections: [section(0, mapWith()), section(5, mapWith({ sources: ["b.ts"] }))],
  });
  expect(originalPosition(map, 6, 1)).toMatchObject({ file: "/out/b.ts", line: 1 });
});

test("sourceRoot counts without file, except in a map from asc", () => {
  const names = [
    { sourceRoot: "./src", mappings: "AAAA;AACA" },
    { sourceRoot: "./src", sources: ["a.c"] },
    { sourceRoot: "./release", sources: ["assembly/a.ts"] },
  ].map((fields) => sourceName(read(mapWith(fields)), 0));
  expect(names).toEqual(["/out/src/a.ts", "/out/src/a.c", "assembly/a.ts"]);
});

test.each([
  ["columns out of order", { mappings: "IAEA,JADA" }],
  ["stray commas", { mappings: ",AACA,," }],
  ["a number padded with zeros", { mappings: `AAi${"g".repeat(300)}AA` }],
  ["faults in what places do not need", { mappings: "AACAC", names: 1, sourcesContent: "x", ignoreList: 1 }],
])("a map with %s gives the right place", (_name, fields) => {
  expect(originalPosition(read(mapWith(fields)), 1, 1)).toMatchObject({ line: 2, column: 1 });
});

test("a map's name may have an apostrophe", () => {
  expect(mapReferenceOf(`start();\n//# ${NAME}=it's.js.map\n`)).toBe("it's.js.map");
});

test("in a file compiled under its own name, code before a line's first mapping is placed at that mapping", () => {
  // The only mapping leads from column 21 of line 3 to line 1, column 5.
  const sourceMap = { version: 3, sources: ["/app/Count.svelte"], names: [], mappings: ";;oBAAI" };
  new Function(traceSource("\n\nconst shown = Number('many');", "/app/Count.svelte", { sourceMap }).code)();
  expect(origins().origins.find(({ file }) => file === "/app/Count.svelte")).toMatchObject({
    line: 1,
    column: 5,
  });
});
