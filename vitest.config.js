import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const setupFiles = ["test/support/seed.js"];
const quick = { setupFiles, testTimeout: 120_000, maxWorkers: availableParallelism() };
// Each of these files starts browsers or servers of its own.
const heavy = {
  setupFiles,
  testTimeout: 300_000,
  hookTimeout: 300_000,
  expect: { poll: { timeout: 30_000 } },
  maxWorkers: 2,
};
const [TOOLS, PACKAGE] = ["test/support/install-tools.js", "test/packed/install.js"];

// These start a process for each test, compile modules, or run many generated programs.
const SLOW = "test/**/*.slow.test.js";
const ELSEWHERE = ["test/{engines,packed,platforms,nodes,tools}/**", "test/trace/meant/**"];

export default defineConfig({
  test: {
    projects: [
      { test: { name: "unit", include: ["test/**/*.test.js"], exclude: [...ELSEWHERE, SLOW], ...quick } },
      { test: { name: "programs", include: [SLOW], exclude: ELSEWHERE, ...quick } },
      ...Object.entries({ engines: [TOOLS], packed: [TOOLS, PACKAGE], platforms: [PACKAGE] }).map(
        ([name, globalSetup]) => ({
          test: { name, include: [`test/${name}/*.test.js`], globalSetup, ...heavy },
        }),
      ),
    ],
  },
});
