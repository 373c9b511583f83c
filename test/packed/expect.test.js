// `extendExpect`, under each runner and its types.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { run, scratchFolder } from "../support/process.js";

const SUITE = `
const [A, B] = ["A", "B"].map((name) => snan.defineException(name, ({ id }) => "item " + id));
const column = (Kind, id) => Kind.poison(new Float32Array(2), { id });
const CARRIERS = {
  number: (id, Kind = A) => Kind.defer({ id, more: [1] }),
  box: (id, Kind = A) => arrays.deferring.sum(Kind.poison(new Float64Array(1), { id, more: [1] }), { carrier: "boxed" }),
};

for (const [name, make] of Object.entries(CARRIERS)) {
  test("passes: " + name, () => {
    expect.assertions(14);
    expect(make(1)).toCarry(A);
    expect(make(1)).toCarry(A, { id: expect.any(Number) });
    expect(make(1)).not.toCarry(A, { id: 2 });
    expect(make(1)).not.toCarry(B);
    expect({ total: make(1) }).toCarry(A);
    expect(snan.collecting.add(make(1), make(2, B))).toCarry(B, { id: 2 });
    expect({ total: make(1) }).toEqual({ total: make(1) });
    expect({ total: make(1) }).toEqual({ total: expect.toCarry(A) });
    expect(make(1)).toStrictEqual(CARRIERS.number(1));
    expect(make(1)).not.toEqual(make(1, B));
    expect(make(1)).not.toEqual(make(2));
    expect(make(1)).not.toEqual(NaN);
    expect(make(1)).not.toEqual(6);
    expect({ total: make(1), plain: NaN }).toMatchSnapshot();
  });
  test("fails: close " + name, () => expect(make(7)).toBeCloseTo(6));
  test("fails: above " + name, () => expect(make(7)).toBeGreaterThan(6));
  test("fails: be " + name, () => expect(make(7)).toBe(6));
  test("fails: equal " + name, () => expect({ total: make(7) }).toEqual({ total: 6 }));
  test("fails: carry " + name, () => expect(make(7)).toCarry(B));
}
test("passes: the rest", async () => {
  expect([0 / 0, Math.sqrt(-1)]).toEqual([NaN, NaN]);
  expect(NaN).toCarry(snan.UntaggedNaN);
  expect(6).not.toCarry(A);
  expect(A.deferObject({ id: 1 })).toCarry(A);
  expect(column(A, 1)).toEqual(column(A, 1));
  expect(column(A, 1)).not.toEqual(column(B, 1));
  expect(() => expect(1).toCarry("A")).toThrow("the kind must be a class");
  await expect(Promise.resolve(A.defer({ id: 1 }))).resolves.toCarry(A);
  await expect(Promise.reject(new Error("no"))).rejects.toThrow("no");
});`;

const REQUIRES = 'const snan = require("snan"), arrays = require("snan/array");';
const IMPORTS = 'import * as snan from "snan"; import * as arrays from "snan/array";';
const RUNNERS = {
  Jest: {
    command: ["jest/bin/jest.js", "--json", "--outputFile=report.json", "--ci=false"],
    files: {
      "package.json": '{ "jest": { "setupFilesAfterEnv": ["./setup.js"] } }',
      "setup.js": 'require("snan/test").extendExpect(expect);',
      "a.test.js": REQUIRES + SUITE,
    },
  },
  Vitest: {
    command: [
      "vitest/vitest.mjs",
      "run",
      "--globals",
      "--update",
      "--reporter=json",
      "--outputFile=report.json",
    ],
    files: {
      "vitest.config.js": 'export default { test: { setupFiles: ["setup.js"] } };',
      "setup.js": 'import { extendExpect } from "snan/test"; extendExpect(expect); extendExpect(expect);',
      "a.test.js": IMPORTS + SUITE,
    },
  },
};
const tool = (path) => join(inject("project"), "node_modules", path);

test.each(
  Object.keys(RUNNERS).flatMap((name) => [
    [name, "bare"],
    [name, "traced"],
  ]),
)("%s, %s", (name, mode) => {
  const { command, files } = RUNNERS[name];
  const cwd = scratchFolder(files, inject("project"));
  const before =
    mode === "traced" ? [join(inject("installed"), "node_modules/.bin/snan"), "run", "node"] : [];
  const { stderr } = run(process.execPath, [...before, tool(command[0]), ...command.slice(1)], { cwd });
  const results = JSON.parse(readFileSync(join(cwd, "report.json"), "utf8")).testResults[0].assertionResults;
  expect(results, stderr).toHaveLength(13);
  for (const { title, failureMessages } of results) {
    const told = failureMessages.map((message) => message.match(/A: item 7/g)?.length > 0 || message);
    expect(told, title).toEqual(title.startsWith("passes") ? [] : [true]);
  }
  expect(readFileSync(join(cwd, "__snapshots__/a.test.js.snap"), "utf8")).toContain(
    '"plain": NaN,\n  "total": Deferred<A: item 1>,',
  );
});

test.each([
  ["Vitest", 'import { expect } from "vitest";', []],
  ["@jest/globals", 'import { expect } from "@jest/globals";', []],
  ["@types/jest", "", ["--types", "jest"]],
])("the matcher has types under %s", (_name, imports, flags) => {
  const source = `${imports} import { defineException } from "snan"; import { extendExpect } from "snan/test";
    extendExpect(expect);
    const NoPrice = defineException<{ sku: string; shelf: number }>("NoPrice", "no price");
    expect(1).toCarry(NoPrice, { sku: "tea" });
    expect(1).not.toCarry(NoPrice, { sku: expect.any(String) });
    expect({ total: 1 }).toEqual({ total: expect.toCarry(NoPrice) });
    // @ts-expect-error
    expect(1).toCarry(NoPrice, { skew: "tea" });
    // @ts-expect-error
    expect(1).toCarry("NoPrice");`;
  const cwd = scratchFolder({ "a.ts": source }, inject("project"));
  // Beside the runners, as in a project of the user's.
  cpSync(join(inject("installed"), "node_modules/snan"), join(cwd, "node_modules/snan"), { recursive: true });
  const options = [
    "--strict",
    "--noEmit",
    "--skipLibCheck",
    "--module",
    "nodenext",
    "--types",
    "node",
    ...flags,
  ];
  expect(run(process.execPath, [tool("typescript/bin/tsc"), ...options, "a.ts"], { cwd }).stdout).toBe("");
});
