import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bundle, root } from "./support/bundle.js";
import { collectTypes } from "./support/declarations.js";

// What is exported stays supported, so a change here should be a decision.
const PORTABLE = {
  snan: "DeferredException DivisionByZero InvalidOperation Overflow UntaggedNaN attempt capabilities checked clear collecting configure deferring defineException inspect inspectAll inspectAt isException unchecked unwrap unwrapAll unwrapOr",
  "snan/bits": "classify explain fromBits getPayload quiet setPayload setPayloadSignaling toBits totalOrder",
  "snan/array":
    "checked collecting createArena deferring exceptions exportLedger firstException importLedger replace summarize untag",
  "snan/wasm": "link",
  "snan/json": "parse stringify",
  "snan/test": "extendExpect swallowed",
};
const TOOLS = {
  "snan/trace": "origins traceSource traceWasm",
  "snan/vite": "default",
  "snan/rollup": "default",
  "snan/esbuild": "default",
  "snan/webpack": "default",
  "snan/loader": "default",
};

test.each(Object.entries({ ...PORTABLE, ...TOOLS }))("%s exports what it should", (entry, names) => {
  const exported = Object.keys(createRequire(import.meta.url)(entry)).filter(
    (name) => !/^(__esModule$|\$)/.test(name),
  );
  expect(exported.sort().join(" ")).toBe(names);
});

test.each(Object.keys(PORTABLE))("%s imports no dependency, no node: module and no tracer", (entry) => {
  const code = bundle(`export * from "${entry}"`, { external: ["node:*"] });
  expect(code).not.toMatch(/node_modules|from "node:|\/trace\//);
  expect(code.includes("generated/kernels")).toBe(entry === "snan/array");
});

test("what compiled code imports may only grow, and has no types", () => {
  const names = Object.keys(createRequire(import.meta.url)("snan")).filter((name) => name.startsWith("$"));
  expect(names.sort().join(" ")).toMatchSnapshot();
  expect(readFileSync(new URL("../dist/esm/core/index.d.ts", import.meta.url), "utf8")).not.toContain(
    "runtime",
  );
});

// After a change that is meant, write the file again with `npm test -- -u`, and read its diff.
test("the public types are those of public-types.txt", async () => {
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const seen = new Set();
  const sections = Object.entries(exports).flatMap(([entry, target]) => {
    const script = target.import ?? target.default ?? target;
    if (!script.endsWith(".js")) return [];
    const known = seen.size;
    const names = collectTypes(join(root, script.replace(/js$/, "d.ts")), seen);
    return [
      `// snan${entry.slice(1)}: ${names.join(" ") || "nothing"}`,
      ...[...seen].slice(known).sort(),
      "",
    ];
  });
  await expect(sections.join("\n")).toMatchFileSnapshot("public-types.txt");
});
