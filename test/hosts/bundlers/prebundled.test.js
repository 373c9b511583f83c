import { runInNewContext } from "node:vm";
import { TraceMap } from "@jridgewell/trace-mapping";
import { expect, test } from "vitest";
import { traceWithoutExcluded } from "../../../dist/esm/hosts/bundlers/prebundled.js";
import { NOTE_GAP } from "../../../dist/esm/hosts/page/settings.js";
import { RUNTIME } from "../../../dist/esm/trace/js/table.js";

const joined = {
  code: "var a = x * 2;\nvar b = x / 4;\n",
  file: "/p/deps/chunk.js",
  inputMap: () =>
    new TraceMap({ version: 3, names: [], sources: ["/p/a.js", "/p/b.js"], mappings: "AAAA;ACAA" }),
};

function run(choose) {
  const [operations, gaps] = [[], []];
  const runtime = {
    run(_, table, index, values) {
      operations.push(JSON.parse(table.split("\n")[index].replace(/^\d+/, ""))[1][0][0]);
      return values.at(-1);
    },
    carries: () => false,
  };
  const page = { x: "text", [RUNTIME]: runtime, [NOTE_GAP]: (_, glob) => gaps.push(glob) };
  runInNewContext(traceWithoutExcluded(joined, choose).code, page);
  return { operations, gaps, results: [String(page.a), String(page.b)] };
}

test("an excluded part of a joined file runs untraced, and is noted as a gap", () => {
  const results = ["NaN", "NaN"];
  expect(run(() => true)).toEqual({ operations: ["*", "/"], gaps: [], results });
  expect(run((file) => file !== "/p/a.js" || "**/a.js")).toEqual({
    operations: ["/"],
    gaps: ["**/a.js"],
    results,
  });
});
