import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { root } from "../support/bundle.js";
import { run, scratchFolder } from "../support/process.js";

const read = (file) => readFileSync(join(root, file), "utf8");
const examplesOf = (file) => [...read(file).matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => code);

function errorsOf(files, tools = ".") {
  // The heavy tools bring types of their own, which TypeScript 5 would load unasked.
  const flags = [
    "--typeRoots",
    "none",
    "--strict",
    "--declaration",
    "--module",
    "nodenext",
    ...Object.keys(files),
  ];
  const { status, stdout, stderr } = run(join(root, tools, "node_modules/typescript/bin/tsc"), flags, {
    cwd: scratchFolder(files, inject("project")),
  });
  const errors = (stdout + stderr).split("\n").filter(Boolean);
  expect(status === 0).toBe(errors.length === 0);
  return errors;
}

test("the README's example of the library compiles under strict", () => {
  const invoice = examplesOf("README.md").find((code) => code.startsWith("// invoice.js"));
  expect(errorsOf({ "invoice.mts": invoice })).toEqual([]);
});

test("the examples of the API page compile under strict", () => {
  const files = examplesOf("docs/api.md").map((code, i) => [`api-${i}.mts`, code]);
  expect(files.length).toBeGreaterThan(0);
  expect(errorsOf(Object.fromEntries(files))).toEqual([]);
});

describe.each([".", "test/tools"])("with the TypeScript of %s", (tools) => {
  test("isException and Kind.is narrow for inspect, and for nothing else", () => {
    expect(errorsOf({ "narrowing.mts": read("test/packed/narrowing.ts") }, tools)).toEqual([]);
  });

  test("a chain of tests gives each kind its details, and leaves the rest", () => {
    expect(errorsOf({ "chains.mts": read("test/packed/chains.ts") }, tools)).toEqual([]);
  });
});
