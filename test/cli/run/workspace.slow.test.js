// A team's workspace of two packages, through shards, a run from one package, a merge and a new bug.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { output, scratchFolder, writeFiles } from "../../support/process.js";
import { snan } from "../../support/trace.js";

const formula = (name) => `exports.${name} = (total, count) => total / count;\n`;
const check = (name) => `console.log(require("./lib.cjs").${name}(0, 0));\n`;

test("one baseline serves a whole workspace", () => {
  const top = scratchFolder({
    ".gitattributes": "snan-baseline.json merge=union\n",
    "packages/a/lib.cjs": formula("mean") + formula("rate") + formula("ratio") + formula("share"),
    "packages/a/mean.test.cjs": check("mean"),
    "packages/b/lib.cjs": formula("mean"),
    "packages/b/mean.test.cjs": check("mean"),
  });
  const git = (...args) =>
    output("git", ["-c", "user.name=test", "-c", "user.email=test@example.invalid", ...args], { cwd: top });
  const commit = () => git("add", "-A") + git("commit", "-m", "step");
  const env = { ...process.env, CI: "true", GITHUB_ACTIONS: "" };
  const statusIn = (folder, ...args) => snan(["run", ...args], { cwd: join(top, folder), env }).status;
  const functions = () =>
    JSON.parse(readFileSync(join(top, "snan-baseline.json"), "utf8")).accepted.flatMap((entry) =>
      entry.file ? `${entry.file} ${entry.function}` : [],
    );
  git("init", "-b", "main");

  expect(statusIn(".", "--extend-baseline", "packages/a/mean.test.cjs")).toBe(0);
  expect(statusIn("packages/b", "--fail", "mean.test.cjs")).toBe(1);
  expect(statusIn("packages/b", "--update-baseline", "mean.test.cjs")).toBe(0);
  expect(functions()).toEqual(["packages/a/lib.cjs mean", "packages/b/lib.cjs mean"]);
  expect(statusIn("packages/a", "--fail", "mean.test.cjs")).toBe(0);
  commit();

  for (const name of ["rate", "ratio"]) {
    git("checkout", "-b", name, "main");
    writeFiles(top, { [`packages/a/${name}.test.cjs`]: check(name) });
    expect(statusIn("packages/a", "--extend-baseline", `${name}.test.cjs`)).toBe(0);
    commit();
  }
  git("merge", "--no-edit", "rate");
  expect(functions()).toHaveLength(4);
  expect(statusIn("packages/a", "--fail", "node", "--test")).toBe(0);

  writeFiles(top, { "packages/a/share.test.cjs": check("share") });
  expect(statusIn("packages/a", "--fail", "node", "--test")).toBe(1);
});
