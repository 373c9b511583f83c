// V8's coverage is the same traced or marked as bare, under each tool that reads it.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { engineBinary, installEngines } from "../engines/binaries.js";
import { run, scratchFolder } from "../support/process.js";
import { OFFLINE } from "./toolchains.js";

installEngines();

const SNAN = join(inject("installed"), "node_modules/.bin/snan");
const bin = (name) => join(inject("project"), "node_modules/.bin", name);

/** `:T` stands for a type. */
const LIBRARY = `function mean(values:T, fallback:T = 1 / 2) {
  if (values.length === 0) {
    return fallback * 2;
  }
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i] > 0 ? values[i] * 1.5 : -values[i];
  // Never with these tests.
  if (total > 1000) {
    const scaled = Math.log(total) / values.length;
    return scaled < 1 ? \`\${scaled}\` : scaled | 0;
  }
  return total / values.length;
}

/** Shows that a run is marked, so that none passes by marking nothing. */
function compare(x:T) {
  return x < 1;
}

function tax(order:T) {
  if (order.isExempt) return 0;
  const rate = order.rate || order.region.rate * 1;
  const lines = order.lines.map((line:T) => line.price * rate);
  if (!(lines.length > 0)) throw new RangeError("no lines for " + order.id);
  return { lines, total: lines[0] + 1 };
}

function fill(out:T, rows:T) {
  for (let i = 0; i < out.length; i++) out[i] = rows[i] * 2;
  out[0] = rows.length > 5 ? rows[1] : rows[0];
  out[1] = rows[9] ?? rows[0];
  if (!rows.length) {
    return JSON.stringify(rows.filter((row:T) => row).sort((a:T, b:T) => a - b));
  }
  return rows.next?.join() || rows.join("-") + rows[0];
}

class Meter {
  level = 2 * Math.PI;
  async read(steps:T) {
    for (const step of steps) this.level += (await step) / 2;
    switch (Math.sign(this.level)) {
      case -1:
        return this.level ** 2;
      default:
        return this.level;
    }
  }
  reset(by:T) {
    this.level -= by % 3;
  }
}
`;
const NAMES = "{ compare, mean, tax, fill, Meter }";
const TESTS = `it("works", async () => {
  assert.equal(mean([2, 2]), 3);
  assert.equal(mean([]), 1);
  if (process.env.IS_MARKED) assert.throws(() => compare(NaN));
  else compare(0);
  assert.equal(tax({ isExempt: true }), 0);
  assert.equal(fill(new Float64Array(2), [1, 2]), "1-21");
  assert.ok((await new Meter().read([1, 2])) > 7);
});`;
const IMPORTS = 'import assert from "node:assert"; import { it } from "node:test";';
const [PLAIN, TYPED] = ["", ": any"].map((type) => LIBRARY.replaceAll(":T", type));
const MARKED = `import { checked } from "snan";\nchecked.uses();\n${PLAIN}`;

const FILES = {
  "package.json": "{}",
  "src/common.js": `${PLAIN}module.exports = ${NAMES};`,
  "src/module.mjs": `${PLAIN}export ${NAMES};`,
  "src/marked.mjs": `${MARKED}export ${NAMES};`,
  "src/typed.ts": `${TYPED}export ${NAMES};`,
  "common.node.js": `const assert = require("node:assert"), { it } = require("node:test"), ${NAMES} = require("./src/common.js");\n${TESTS}`,
  "module.node.mjs": `${IMPORTS} import ${NAMES} from "./src/module.mjs";\n${TESTS}`,
  "marked.node.mjs": `${IMPORTS} import ${NAMES} from "./src/marked.mjs";\n${TESTS}`,
  "typed.node.ts": `${IMPORTS} import ${NAMES} from "./src/typed.ts";\n${TESTS}`,
  "common.test.js": `const assert = require("node:assert"), ${NAMES} = require("./src/common.js");\n${TESTS}`,
  "module.test.mjs": `import assert from "node:assert"; import ${NAMES} from "./src/module.mjs";\n${TESTS}`,
  "typed.test.ts": `import assert from "node:assert"; import ${NAMES} from "./src/typed";\ndeclare const it: any;\n${TESTS}`,
  "tsconfig.json":
    '{ "compilerOptions": { "isolatedModules": true, "esModuleInterop": true, "target": "es2022", "module": "commonjs" } }',
  "plugin.config.mjs": 'import snan from "snan/vite"; export default { plugins: [snan()] };',
  "markers.config.mjs": 'import snan from "snan/vite"; export default { plugins: [snan({ trace: false })] };',
};

const C8 = [bin("c8"), "--reporter=lcovonly", "--include=src/*"];
const NODE_TEST = [
  "--experimental-test-coverage",
  "--test-reporter=lcov",
  "--test-reporter-destination=lcov.info",
];
const VITEST = [
  bin("vitest"),
  "run",
  "--globals",
  "--coverage",
  "--coverage.reporter=lcovonly",
  "module",
  "typed",
];
const JEST = [bin("jest"), "--coverage", "--coverageProvider=v8", "--coverageReporters=lcovonly"];
const around = (...command) => [command, [SNAN, "run", ...command]];

/** Each has the command untraced and traced, and how many files it covers. */
const RUNS = {
  "c8 inside snan": [...around(...C8, "node", "--test", "common.node.js", "module.node.mjs"), 2],
  "c8 around snan": [[...C8, "node", "module.node.mjs"], [...C8, SNAN, "run", "module.node.mjs"], 1],
  "c8 with tsx": [...around(...C8, "node", "--import=tsx", "typed.node.ts"), 1],
  "c8 with a marker": [...around(...C8, "node", "--import=snan/operators", "marked.node.mjs"), 1],
  "node --test": [...around("node", "--test", ...NODE_TEST, "common.node.js", "module.node.mjs"), 2],
  "node --test with tsx": [
    ...around("node", "--import=tsx", "--enable-source-maps", "--test", ...NODE_TEST, "typed.node.ts"),
    1,
  ],
  "node:test in one process": [...around("node", ...NODE_TEST, "module.node.mjs"), 1],
  Vitest: [...around(...VITEST), 2],
  "Vitest with the plugin": [VITEST, [...VITEST, "-c", "plugin.config.mjs"], 2],
  Jest: [...around(...JEST, "--testMatch=**/common.test.js"), 1],
  "Jest with ts-jest": [...around(...JEST, "--preset=ts-jest", "--testMatch=**/typed.test.ts"), 1],
};

const MARKING = ["env", "NODE_OPTIONS=--import=snan/operators"];
const under = (...command) => [command, [...MARKING, ...command], [SNAN, "run", ...command]];
const ISTANBUL = "--coverage.provider=istanbul";

/** Each has the command bare, and then the ways to run it under the setting. */
const SETTING_RUNS = {
  c8: under(...C8, "node", "--test", "common.node.js", "module.node.mjs"),
  "c8 with tsx": under(...C8, "node", "--import=tsx", "typed.node.ts"),
  "node --test": under("node", "--test", ...NODE_TEST, "common.node.js", "module.node.mjs"),
  Vitest: [
    ...under(...VITEST),
    ...["plugin", "markers"].map((name) => [...VITEST, "-c", `${name}.config.mjs`]),
  ],
  "Vitest with Istanbul": [
    [...VITEST, ISTANBUL],
    [...VITEST, ISTANBUL, "-c", "plugin.config.mjs"],
  ],
  Jest: under(...JEST, "--preset=ts-jest", "--testMatch=**/(typed.test.ts|common.test.js)"),
  "Jest with Babel": under(...JEST.filter((flag) => !flag.includes("v8")), "--testMatch=**/common.test.js"),
};

function coverageOf([command, ...args], options) {
  const { status, stdout, stderr } = run(command, args, options);
  expect(status, stdout + stderr).toBe(0);
  expect(stderr).not.toContain("may be off");
  const file = join(options.cwd, args.includes(NODE_TEST[0]) ? "lcov.info" : "coverage/lcov.info");
  const records = readFileSync(file, "utf8")
    .split("end_of_record")
    .filter((record) => /^SF:src\//m.test(record));
  rmSync(file);
  return records.sort().map((record) => {
    const count = (name) => Number(record.match(new RegExp(`^${name}:(\\d+)`, "m"))[1]);
    return {
      missed: record.match(/^(DA:\d+,0|FNDA:0,.*)$/gm),
      totals: ["LF", "LH", "FNF", "FNH"].map(count),
      branches: (100 * count("BRH")) / count("BRF"),
    };
  });
}

function expectSame(actual, expected) {
  expect(actual).toMatchObject(expected.map(({ missed, totals }) => ({ missed, totals })));
  for (const [i, { branches }] of expected.entries())
    expect(Math.abs(actual[i].branches - branches)).toBeLessThanOrEqual(1);
}

describe.each([
  ["Node 20", process.execPath],
  ["the newest Node", engineBinary("node")],
])("on %s", (_name, node) => {
  test.each(Object.keys(RUNS))("%s", (name) => {
    const [plain, traced, count] = RUNS[name];
    const env = { ...OFFLINE, PATH: dirname(node) + delimiter + OFFLINE.PATH };
    const options = { cwd: scratchFolder(FILES, inject("project")), env };
    const expected = coverageOf(plain, options);
    expect(expected.map(({ missed }) => missed.length > 3)).toEqual(Array(count).fill(true));
    expectSame(coverageOf(traced, options), expected);
  });

  test.each(Object.keys(SETTING_RUNS))("%s, under the setting", (name) => {
    const [bare, ...marked] = SETTING_RUNS[name];
    const env = { ...OFFLINE, PATH: dirname(node) + delimiter + OFFLINE.PATH };
    const cwd = scratchFolder(FILES, inject("project"));
    const expected = coverageOf(bare, { cwd, env });
    expect(expected[0].missed.length).toBeGreaterThan(3);
    writeFileSync(join(cwd, "package.json"), '{ "snan": { "uses": ["src/**"], "strict": true } }');
    for (const command of marked)
      expectSame(coverageOf(command, { cwd, env: { ...env, IS_MARKED: "1" } }), expected);
  });
});
