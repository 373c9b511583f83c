// Runs the docs. A code block whose first line is a comment with a file name is saved under that name. In a
// console block, each `$` line is run, and must print the lines below it, where `...` stands for anything.
// A guide starts in an empty folder, and its `sh` blocks are run too.
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { run, scratchFolder, writeFiles } from "../support/process.js";
import { blocksOf, RECIPES } from "./doc-blocks.js";
import { FOR_EMCC } from "./toolchains.js";

// The installed copy, in which a link to a file that is not shipped is dead.
const PACKAGE = join(inject("installed"), "node_modules/snan");
const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  "SECURITY.md",
  ...readdirSync(join(PACKAGE, "docs"), { recursive: true })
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

function anchorsOf(file) {
  const headings = [...readFileSync(file, "utf8").matchAll(/^#+ (.*)/gm)];
  return headings.map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

describe.each(PAGES)("%s", (page) => {
  const text = readFileSync(join(PACKAGE, page), "utf8");
  const isGuide = page.startsWith("docs/guides/");
  // The other recipes need a project around them, which the tests of each tool make.
  const blocks = page === "docs/recipes.md" ? RECIPES.Emscripten : blocksOf(text);

  test.runIf(blocks.some(({ language }) => language === "console"))(
    "prints what it says, from a packed install",
    () => {
      const cwd = isGuide ? scratchFolder({}) : scratchFolder({}, inject("project"));
      if (blocks === RECIPES.Emscripten)
        symlinkSync(join(inject("installed"), "node_modules"), join(cwd, "node_modules"));
      const bin = isGuide ? [] : [join(inject("installed"), "node_modules/.bin")];
      const env = { ...process.env, PATH: [...bin, process.env.PATH].join(delimiter), NO_COLOR: "1" };
      if (blocks === RECIPES.Emscripten) Object.assign(env, FOR_EMCC);
      const shell = (command) => run("sh", ["-ec", `exec 2>&1; ${command}`], { cwd, env });
      for (const { language, code, name } of blocks) {
        if (["js", "jsx", "ts", "c"].includes(language)) {
          expect(name, code).toBeDefined();
          writeFiles(cwd, { [name]: code });
        }
        if (language === "sh" && isGuide) {
          const { status, stdout } = shell(code.replace(/path\/to\/snan-\S+/, inject("tarball")));
          expect(status, stdout).toBe(0);
        }
        if (language !== "console") continue;
        for (const step of code.split(/^\$ /m).slice(1)) {
          const [command, ...lines] = step.trimEnd().split("\n");
          const { status, stdout } = shell(`set +e; ${command}`);
          if (lines.length === 0) expect(status, stdout).toBe(0);
          // In a user's project, node_modules is in the current folder, not above it.
          else
            expect(stdout.replaceAll(`${inject("installed")}/node_modules`, "node_modules")).toMatch(
              asPattern(lines),
            );
        }
      }
    },
  );

  test("links to files and headings that the package has", () => {
    const isDead = ([, path, anchor]) => {
      const file = path ? join(PACKAGE, dirname(page), path) : join(PACKAGE, page);
      return !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
    };
    const links = [...text.replace(/^```.*?^```/gms, "").matchAll(/\]\(([^)#]*)(?:#([^)]+))?\)/g)];
    expect(links.filter(isDead).map(([link]) => link)).toEqual([]);
  });
});
