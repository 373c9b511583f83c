import { expect, test } from "vitest";
import { sourceMapOf } from "../../src/hosts/node/source-maps.js";

const MAP = JSON.stringify({ version: 3, sources: ["a.ts"], mappings: "AAAA" });
const COMMENT = `//# source${"MappingURL"}=data:application/json;base64,${btoa(MAP)}`;
const BANNER = "/".repeat(200);

test.each([
  ["nothing", "", ["a.ts"]],
  ["line comments", `\r\n${BANNER}\n//# debugId=1\n`, ["a.ts"]],
  ["a banner and more code, as in joined files", `\n${BANNER}\nrun();\n`, undefined],
  ["the end of a string", '";', undefined],
])("a source map comment followed by %s", (_name, rest, sources) => {
  expect(sourceMapOf(`start();\n${COMMENT}${rest}`, "/a.js")?.sources).toEqual(sources);
});
