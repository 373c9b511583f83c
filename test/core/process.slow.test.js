import { expect, test } from "vitest";
import { bundle } from "../support/bundle.js";
import { runModule } from "../support/process.js";

test.each([
  [false, 10_000_000],
  // The registry is full long before, so more deferrals would only take longer.
  [true, 300_000],
])("with stack: %s, %d deferrals grow the heap by under 50 MB", (stack, count) => {
  const { stdout } = runModule(
    `import { defineException, inspect } from "snan";
    const used = () => (gc(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
    const before = used();
    const Kind = defineException("Kind", "text", { stack: ${stack} });
    const deep = (depth, id) => (depth ? deep(depth - 1, id) : Kind.defer({ id }));
    let last;
    for (let id = 1; id <= ${count}; id++) last = deep(12, id);
    console.log(JSON.stringify({ growth: used() - before, id: inspect(last).details.id }));`,
    ["--expose-gc"],
  );
  const { growth, id } = JSON.parse(stdout);
  expect(id).toBe(count);
  expect(growth).toBeLessThan(50e6);
});

test("clear lets details be collected", () => {
  const { stdout } = runModule(
    `import { clear, defineException } from "snan";
    const reference = new WeakRef({});
    defineException("Kind", "text").defer(reference.deref());
    const isAlive = async () => (await new Promise(setImmediate), gc(), reference.deref() !== undefined);
    console.log(await isAlive(), (clear(), await isAlive()));`,
    ["--expose-gc"],
  );
  expect(stdout).toBe("true false\n");
});

test("without WebAssembly, the error says so", () => {
  const { stderr } = runModule('import { defineException } from "snan"; defineException("A", "a");', [
    "--jitless",
  ]);
  expect(stderr).toContain("snan needs WebAssembly");
});

test("import and require share one registry and one set of classes", () => {
  const { stdout } = runModule(`import * as first from "snan"; import { createRequire } from "node:module";
    const second = createRequire(import.meta.url)("snan");
    const Kind = first.defineException("Kind", "text");
    const exception = second.inspect(Kind.defer(7));
    console.log(first.checked === second.checked, exception.details, exception instanceof second.DeferredException,
      second.isException(Kind.deferObject()), first.Overflow.is(second.deferring.exp(1000)));`);
  expect(stdout).toBe("false 7 true true true\n");
});

test("one copy knows the first box, which another has made", () => {
  const { stdout } =
    runModule(`import { defineException } from "snan"; import { createRequire } from "node:module";
    const { isException } = createRequire(import.meta.url)("snan");
    const Kind = defineException("Kind", "text", { carrier: "boxed" });
    console.log(isException({}), isException(Kind.defer()), isException({}));`);
  expect(stdout).toBe("false true false\n");
});

test.each(["unwrap", "$raise"])("a program that imports only %s ships no registry and no helper", (name) => {
  const code = bundle(`export { ${name} } from "snan"`);
  expect(code).not.toMatch(/registry\/ring|generated\/checked|helpers\/redo/);
  expect(code).toContain("exceptions/resolve");
});
