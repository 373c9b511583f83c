import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { root } from "../support/bundle.js";
import { output, run, scratchFolder, writeFiles } from "../support/process.js";

const tool = (name) => join(root, "node_modules/.bin", name);
const NAMES = "{ checked, defineException, inspect, isException }";
const EXAMPLE = `
const prices = new Map<string, number>();
const MissingPrice = defineException("MissingPrice", (d: { sku: string }) => \`no price for \${d.sku}\`);
const price = (sku: string): number => prices.get(sku) ?? MissingPrice.defer({ sku });
const subtotal = price("A-17") * 3 + 5;
if (isException(subtotal)) console.log(inspect(subtotal)?.message);
checked.mul(subtotal, 1.2);`;

function expectExampleToWork(folder) {
  const source = `import ${NAMES} from "snan";${EXAMPLE}`;
  writeFiles(folder, { "example.mts": source, "example.cts": source });
  output(tool("tsc"), ["--strict", "--module", "node16", "example.mts", "example.cts"], { cwd: folder });
  for (const file of ["example.mjs", "example.cjs"]) {
    const { status, stdout, stderr } = run(process.execPath, [file], { cwd: folder });
    expect([status, stdout]).toEqual([1, "no price for A-17\n"]);
    expect(stderr).toMatch(
      /MissingPrice: no price for A-17.*Deferred:\n +at price .*details: { sku: 'A-17' }/s,
    );
  }
}

test("the example works from a tarball, through import and require, with types", () => {
  expectExampleToWork(scratchFolder({}, inject("bare")));
});

test("the types accept and refuse what they should", () => {
  const folder = scratchFolder({}, inject("project"));
  cpSync(join(root, "test/packed/types.ts"), join(folder, "types.ts"));
  const { status, stdout } = run(tool("tsc"), ["--strict", "--noEmit", "--module", "nodenext", "types.ts"], {
    cwd: folder,
  });
  expect([status, stdout]).toEqual([0, ""]);
});

test("two copies of the package share one registry", () => {
  const folder = scratchFolder({}, inject("project"));
  cpSync(join(inject("installed"), "node_modules/snan"), join(folder, "node_modules/copy"), {
    recursive: true,
  });
  const source = `import * as a from "snan"; import * as b from "copy";
    const exception = b.inspect(a.defineException("Kind", "text").defer(7));
    console.log(a.inspect === b.inspect, exception.details, exception instanceof b.DeferredException);`;
  expect(output(process.execPath, ["--input-type=module", "-e", source], { cwd: folder })).toBe(
    "false 7 true\n",
  );
});

test("publint and attw find nothing", () => {
  expect(output(tool("publint"), ["run", inject("tarball"), "--strict"])).not.toMatch(/Errors|Warnings/);
  const attw = (...args) => output(tool("attw"), [inject("tarball"), ...args]);
  const esmOnly = ["trace", "register", "operators", "bun", "vite", "asc"];
  expect(attw("--exclude-entrypoints", "assembly", ...esmOnly)).toContain("No problems found");
  expect(attw("--profile", "esm-only", "--entrypoints", ...esmOnly)).toContain("(ESM)");
});
