// Six shards that end together leave six entries.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { CLI, project } from "../../support/project.mjs";

const shards = [1, 2, 3, 4, 5, 6];
const code = (
  i,
) => `const fs = require("fs"); console.log("v" + 0 / process.argv.slice(2).length); fs.writeFileSync("ready${i}", "");
const timer = setInterval(() => fs.readdirSync(".").filter((name) => /^ready/.test(name)).length === 6 && clearInterval(timer), 2);`;
const { folder, read } = project(Object.fromEntries(shards.map((i) => [`shard${i}.cjs`, code(i)])));
await Promise.all(
  shards.map((i) =>
    promisify(execFile)(process.execPath, [CLI, "run", "--extend-baseline", `shard${i}.cjs`], {
      cwd: folder,
      timeout: 120_000,
    }),
  ),
);
assert.deepEqual(
  shards.filter((i) => read("snan-baseline.json").includes(`shard${i}.cjs`)),
  shards,
);
