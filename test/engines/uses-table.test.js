// Each row of the table of uses that is not Node's raises in a page.
import { expect, test } from "vitest";
import { compile } from "../markers/marked.js";
import { bundle } from "../support/bundle.js";
import { CALLS, outcomesSource } from "../uses/calls.js";
import { withPage, withServer } from "./browsers.js";

const calls = CALLS.filter(({ row }) => !/^(node:|Buffer|SharedArrayBuffer)/.test(row.owner ?? row.name));

test("in Chromium", async () => {
  const script = bundle(`import { checked, defineException } from "snan";
    export default () => { const x = defineException("Gap", "gap").defer(); ${compile(outcomesSource(calls))} };`);
  const outcomes = await withServer({ "/rows.js": script }, (url) =>
    withPage("Chromium", async (page) => {
      await page.goto(url);
      return page.evaluate('import("/rows.js").then((module) => module.default())');
    }),
  );
  expect(
    calls.map(({ call }, i) => `${call}: ${outcomes[i]}`).filter((line) => !line.endsWith("Gap")),
  ).toEqual([]);
});
