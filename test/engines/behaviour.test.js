import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/bundle.js";
import { run } from "../support/process.js";
import { compiledSuite } from "./compiled-suite.js";
import { ENGINES, QUIET_ENVIRONMENT, RUNTIMES, runOn } from "./engines.js";

test.each(ENGINES)("the behaviour suite passes on %s", async (engine) => {
  const { result } = await runOn(engine, await compiledSuite());
  expect(result.failures).toEqual([]);
  expect(result.ran).toBeGreaterThan(0);
  // The README's table of carriers rests on this.
  expect(result.numbers).toBe(engine !== "Bun" && engine !== "Firefox");
});

test.each(Object.keys(RUNTIMES))("%s prints both stacks of an uncaught exception", (engine) => {
  const [command, ...flags] = RUNTIMES[engine];
  const source = `import "${join(root, "test/engines/suite/uncaught.js")}"`;
  const { stderr } = run(command, [...flags, source], { env: QUIET_ENVIRONMENT });
  expect(stderr).toMatch(/Missing: no entry.*at consume.*at produce/s);
});
