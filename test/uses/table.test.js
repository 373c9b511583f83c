// Each row of the table raises. Those of a page's classes run in test/engines/uses-table.test.js.
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { defineException } from "../../src/core/index.js";
import { compile, evaluate } from "../markers/marked.js";
import { CALLS, outcomesSource } from "./calls.js";

const Gap = defineException("Gap", "gap", { stack: false });
const NOT_IN_NODE =
  /^(alert|confirm|prompt|Storage|Element|Document|CSS|\w*Canvas|Web|XMLHttp|Shadow|Text(?!E)|Comment|Option|Path2D)|Float16|transfer|groupBy|URL.parse/;

test("each row raises a deferred exception", () => {
  const given = { x: Gap.defer(), require: createRequire(import.meta.url) };
  const outcomes = evaluate(compile(outcomesSource(CALLS)), given);
  const isMissed = ({ row }, i) =>
    outcomes[i] !== "Gap" && !(outcomes[i] === "absent" && NOT_IN_NODE.test((row.owner ?? "") + row.name));
  expect(CALLS.map((one, i) => isMissed(one, i) && `${one.call}: ${outcomes[i]}`).filter(Boolean)).toEqual(
    [],
  );
});
