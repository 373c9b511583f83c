import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { OPERATIONS } from "../../src/wasm/operations.js";
import { root } from "../support/bundle.js";

const read = (file) => readFileSync(join(root, file), "utf8");
const plain = (name) => name.replace(/^SNAN|_/g, "").toLowerCase();

test.each(["c/snan.h", "rust/src/host.rs", "assembly/library/operation.ts"])(
  "%s numbers the operations as the host does",
  (file) => {
    const names = read(file)
      .match(/enum (?:Operation )?\{([^}]*)\}/)[1]
      .match(/\w+/g);
    expect(names.map(plain)).toEqual(OPERATIONS.map(plain));
  },
);

test("so do the docs", () => {
  const list = read("docs/wasm-modules.md").match(/^0 `unwrap`.*?\.$/ms)[0];
  expect(list.split(/,\s/).join()).toBe(`${OPERATIONS.map((name, i) => `${i} \`${name}\``)}.`);
});

test("the crate has the package's version", () => {
  expect(read("rust/Cargo.toml")).toContain(`\nversion = "${JSON.parse(read("package.json")).version}"`);
});
