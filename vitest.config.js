import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const setupFiles = ["test/support/seed.js"];
const parallel = { setupFiles, testTimeout: 120_000, maxWorkers: availableParallelism() };
const serial = { setupFiles, testTimeout: 300_000, hookTimeout: 300_000, fileParallelism: false };

// These start a process for each test, compile modules, or run many generated programs.
const SLOW = "test/**/*.slow.test.js";
const ELSEWHERE = ["test/{engines,packed,platforms,nodes,tools}/**", "test/trace/meant/**"];

export default defineConfig({
  test: {
    projects: [
      { test: { name: "unit", include: ["test/**/*.test.js"], exclude: [...ELSEWHERE, SLOW], ...parallel } },
      { test: { name: "programs", include: [SLOW], exclude: ELSEWHERE, ...parallel } },
      { test: { name: "engines", include: ["test/engines/*.test.js"], ...serial } },
      ...["packed", "platforms"].map((name) => ({
        test: {
          name,
          include: [`test/${name}/*.test.js`],
          globalSetup: ["test/packed/install.js"],
          ...serial,
        },
      })),
    ],
  },
});
