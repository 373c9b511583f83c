import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const slow = { testTimeout: 300_000, hookTimeout: 300_000, fileParallelism: false };

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: "unit",
          include: ["test/**/*.test.js"],
          exclude: ["test/engines/**", "test/packed/**", "test/tools/**", "test/trace/meant/**"],
          setupFiles: ["test/support/seed.js"],
          testTimeout: 120_000,
          maxWorkers: availableParallelism(),
        },
      },
      { test: { name: "engines", include: ["test/engines/*.test.js"], ...slow } },
      {
        test: {
          name: "packed",
          include: ["test/packed/*.test.js"],
          globalSetup: ["test/packed/install.js"],
          ...slow,
        },
      },
    ],
  },
});
