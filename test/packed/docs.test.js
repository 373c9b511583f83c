// Runs the docs. A code block whose first line is a comment with a file name is saved under that name. In a
// console block, each `$` line is run, and must print the lines below it, where `...` stands for anything.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { root } from "../support/bundle.js";
import { run, scratchFolder, writeFiles } from "../support/process.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(root, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

function asPattern(lines) {
  const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const parts = lines.map((line) =>
    line === "..." ? "(.*\\n)*?" : `${line.split("...").map(literal).join(".*")}\\n`,
  );
  return new RegExp(`^${parts.join("")}`, "m");
}

describe.each(PAGES)("%s", (page) => {
  const text = readFileSync(join(root, page), "utf8");
  const blocks = [...text.matchAll(/^```(\w*)\n(.*?)^```/gms)].map(([, language, code]) => ({
    language,
    code,
  }));

  test.runIf(blocks.some(({ language }) => language === "console"))(
    "prints what it says, from a packed install",
    () => {
      const cwd = scratchFolder({}, inject("project"));
      const PATH = [join(inject("project"), "node_modules/.bin"), process.env.PATH].join(delimiter);
      for (const { language, code } of blocks) {
        if (language === "js" || language === "ts")
          writeFiles(cwd, { [code.match(/^\/\/ (\S+)\n/)[1]]: code });
        if (language !== "console") continue;
        for (const step of code.split(/^\$ /m).slice(1)) {
          const [command, ...lines] = step.trimEnd().split("\n");
          const { status, stdout } = run("sh", ["-c", `${command} 2>&1`], {
            cwd,
            env: { ...process.env, PATH, NO_COLOR: "1" },
          });
          if (lines.length === 0) expect(status, stdout).toBe(0);
          // In a user's project, node_modules is in the current folder, not above it.
          else
            expect(stdout.replaceAll(`${inject("project")}/node_modules`, "node_modules")).toMatch(
              asPattern(lines),
            );
        }
      }
    },
  );

  test("links to files that exist", () => {
    const targets = [...text.matchAll(/\]\(([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
  });
});
