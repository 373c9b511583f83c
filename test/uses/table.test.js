// Each row of the table raises under a marker, and is seen by the tracer. Those of a page's classes run in test/engines/uses-table.test.js.
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { defineException } from "../../src/core/index.js";
import { compile, evaluate } from "../markers/marked.js";
import { linkedProject } from "../support/programs.js";
import { traceRun } from "../support/trace.js";
import { CALLS, outcomesSource, tracedSource, unseenCalls } from "./calls.js";

const Gap = defineException("Gap", "gap", { stack: false });
const NOT_IN_NODE =
  /^(alert|confirm|prompt|Storage|Window|Element|Document|CSS|\w*Canvas|Web|XMLHttp|Shadow|Text(?!E)|Comment|Option|Path2D)|Float16|transfer|groupBy|URL.parse/;

test("each row raises a deferred exception", () => {
  const given = { x: Gap.defer(), require: createRequire(import.meta.url) };
  const outcomes = evaluate(compile(outcomesSource(CALLS)), given);
  const isMissed = ({ row }, i) =>
    outcomes[i] !== "Gap" && !(outcomes[i] === "absent" && NOT_IN_NODE.test((row.owner ?? "") + row.name));
  expect(CALLS.map((one, i) => isMissed(one, i) && `${one.call}: ${outcomes[i]}`).filter(Boolean)).toEqual(
    [],
  );
});

test("the tracer sees each row, and a tolerant one only for a deferred exception", () => {
  // Node 20 aborts where a Blob is sliced at NaN.
  const calls = CALLS.filter(({ row }) => row.owner !== "Blob.prototype");
  const tolerant = calls
    .filter(({ row }) => row.isTolerant && !row.seen)
    .map(({ row, ...rest }) => ({
      ...rest,
      row: { ...row, isTolerant: false },
    }));
  const main = `const Gap = require("snan").defineException("Gap", "gap"); ${tracedSource([...calls, ...tolerant])}
    process.exit();`;
  const { stdout, stderr, origins } = traceRun(["main.cjs"], { cwd: linkedProject({ "main.cjs": main }) });
  expect(stdout, stderr).toMatch(/^\[/);
  expect(unseenCalls([...calls, ...tolerant], origins, JSON.parse(stdout))).toEqual(
    tolerant.map(({ call }) => call),
  );
});
