// Each row of the table of uses that is not Node's raises in a page.
import { expect, test } from "vitest";
import { compile } from "../markers/marked.js";
import { bundle } from "../support/bundle.js";
import { CALLS, outcomesSource } from "../uses/calls.js";
import { runInBrowser, withPage, withServer } from "./browsers.js";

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

test("a node or a style shows what is assigned to it, and another object does not", async () => {
  const assignments = [
    "node.textContent = x",
    "node.innerHTML = x",
    "node.style.width = x",
    "node.style.width = NaN",
    "own.textContent = x",
    "own.style.width = x",
  ];
  const body = `checked.uses(); const node = document.createElement("p"), own = { style: {} };
    return [${assignments.map((one) => `() => { ${one}; }`)}].map((run) => { try { run(); return "-"; } catch (error) { return error.name; } }).join();`;
  const script = bundle(`import { checked, defineException } from "snan";
    export default () => { const x = defineException("Gap", "gap").defer(); ${compile(body)} };`);
  expect((await runInBrowser("Chromium", { "/main.js": script })).result).toBe("Gap,Gap,Gap,-,-,-");
});
