import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const slow = { testTimeout: 300_000, hookTimeout: 300_000, fileParallelism: false };
const parallel = {
  setupFiles: ["test/support/seed.js"],
  testTimeout: 120_000,
  maxWorkers: availableParallelism(),
};

// These start a process for each test, or run many generated programs, which is too slow for `npm test`.
const PROGRAMS = [
  "test/trace/{edges,fates,generated-code,ignore-comments,infinities,leads,meant,never-wrong,other-text}.test.js",
  "test/trace/{plain-bits,renaming,run,unchanged,wasm-fuzz}.test.js",
  "test/hosts/{launch,loading,machines,messages,test-runs,unseen,uses-setting}.test.js",
  "test/cli/{baseline,ci-outputs,explain,scan,scan-containers,workspace}.test.js",
  "test/markers/equal-to-{bare,helpers}.test.js",
];

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: "unit",
          include: ["test/**/*.test.js"],
          exclude: [
            "test/engines/**",
            "test/packed/**",
            "test/platforms/**",
            "test/nodes/**",
            "test/tools/**",
            "test/trace/meant/**",
            ...PROGRAMS,
          ],
          ...parallel,
        },
      },
      { test: { name: "programs", include: PROGRAMS, ...parallel } },
      { test: { name: "engines", include: ["test/engines/*.test.js"], ...slow } },
      ...["packed", "platforms"].map((name) => ({
        test: { name, include: [`test/${name}/*.test.js`], globalSetup: ["test/packed/install.js"], ...slow },
      })),
    ],
  },
});
