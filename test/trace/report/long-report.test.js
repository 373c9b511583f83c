import { expect, test } from "vitest";
import { paintFor } from "../../../dist/esm/terminal/text.js";
import { htmlFileOf } from "../../../dist/esm/trace/report/html/file.js";
import { reportOf } from "../../../dist/esm/trace/report/model.js";
import { formatReport } from "../../../dist/esm/trace/report/terminal.js";

const use = (line) => ({ file: "out.js", line, column: 1, kind: "printed", time: line });
const site = (line, uses, more) => ({
  type: "site",
  place: { file: "a.js", line, column: 1, operation: "*" },
  ...{
    tag: line,
    count: 1,
    time: line,
    lastTime: line,
    status: uses.length > 0 ? "escaped" : "unseen",
    uses,
  },
  ...{
    operands: ["undefined", `${line}`],
    culprits: [],
    notes: [],
    isSameValue: true,
    isStackOfFirst: false,
  },
  ...more,
});
const many = (count, make) => Array.from({ length: count }, (_, i) => make(i + 1));
const report = (records, more) =>
  reportOf(records, { shorten: String, sourceLines: () => undefined, frames: () => [], ...more });
const text = (...args) => formatReport(report(...args), paintFor(false));
const headings = (output) => output.match(/^NaN from.*/gm) ?? [];

test("many births with one use are one entry, which names the odd one first", () => {
  const odd = site(40, [use(1)], { operands: ["Infinity", "0"] });
  const output = text([...many(30, (line) => site(line, [use(1)])), odd]);
  expect(headings(output)).toHaveLength(1);
  expect(output).toContain("30 more sites came to the same use.\n  Also Infinity * 0 at a.js:40:1.\n");
  expect(output).toContain("at a.js:2:1, and 28 like it: a.js:3:1");
});

test("a computed NaN is not told as one of a crowd of literals", () => {
  const literals = many(30, (line) => site(line, [use(1)], { isConstant: true }));
  expect(headings(text([...literals, site(40, [use(1)])]))).toContain("NaN from undefined * 40 at a.js:40:1");
});

test("the terminal makes 20 entries and counts the rest, and the HTML file has all", () => {
  const records = many(50, (line) => site(line, [use(line)]));
  const placed = [];
  const output = text(records, {
    frames(one) {
      placed.push(one);
      return [];
    },
  });
  expect([headings(output).length, placed.length]).toEqual([20, 20]);
  expect(output).toContain("… and 30 more findings. snan run --html FILE");
  expect(htmlFileOf(report(records)).match(/<article/g)).toHaveLength(50);
});

test("what is accepted is only counted, and hides no fact on its line", () => {
  const fact = site(1, [use(7), use(8)], { place: { file: "a.js", line: 1, column: 9, operation: "/" } });
  const baseline = { accepts: (_, { line }) => line === 7, withNearMisses: (sites) => sites };
  const output = text([site(1, [use(7)]), fact], { baseline });
  expect(headings(output)).toEqual(["NaN from undefined / 1 at a.js:1:9"]);
  expect(output.match(/out\.js:\d/g)).toEqual(["out.js:8"]);
  expect(output).toContain("2 sites, 1 with an escape, apart from 1 meant or accepted.");
  expect(output).toContain("snan: 1 site accepted by a comment or the baseline.");
});

test("an entry names its tests, from every process", () => {
  const records = ["adds", "scales"].map((name) => site(1, [use(1)], { tests: [name] }));
  expect(text(records)).toContain('In the tests "adds", "scales".');
});

const byFramework = {
  ...use(9),
  file: "node_modules/ui/dom.js",
  kind: "page",
  sink: "set as the text of `<p>`",
};

test("bugs that one line of a framework wrote to the page stay apart", () => {
  expect(headings(text(many(5, (line) => site(line, [byFramework]))))).toHaveLength(5);
});

test("the user's own use comes ahead of a framework's escape", () => {
  const output = text([site(1, [byFramework, { ...use(2), kind: "text" }])]);
  expect(output.match(/(?<=Escaped: .* at )[^:]+/g)).toEqual(["out.js", "node_modules/ui/dom.js"]);
});
