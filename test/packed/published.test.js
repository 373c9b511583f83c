// The solvers example is packed with snan inside, and used by a project that has nothing else.
import { cpSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { withPage } from "../engines/browsers.js";
import { root } from "../support/bundle.js";
import { output, run, scratchFolder, writeFiles } from "../support/process.js";
import { TOOLS } from "../support/tools.js";

const MAX_JAVASCRIPT_BYTES = 40_000;

const MAIN = `import { findRoot, inspectAt, NoBracket, quadraticRoots } from "solvers";
  const roots = quadraticRoots([0, 0, 0], [-4, 1, -9]);
  try { findRoot([1, 0, 2], 0, 2); } catch (error) {
    if (error instanceof NoBracket) console.log(error.resolution, error.details?.high.toFixed(1), roots[0], inspectAt(roots, 1)?.message, roots[2]);
  }`;
const PRINTED = "exact 2.0 2 sqrt(-4) has no numeric result 3";

const BESIDE = `import { defineException, DeferredException, inspect, inspectAt, InvalidOperation } from "snan";
  const Own = defineException("Own", "own");
  const { NoBracket, quadraticRoots } = await import("solvers");
  const c = Float64Array.of(0, 1);
  Own.deferAt(c, 0, 7);
  const [own, failed] = [0, 1].map((i) => inspectAt(quadraticRoots([0, 0], c), i));
  const value = NoBracket.defer({ low: 1, high: 2 });
  if (NoBracket.is(value))
    console.log(own?.details, failed instanceof InvalidOperation, inspect(value).details?.low.toFixed(1), inspect(value) instanceof DeferredException);`;

function typeErrors(cwd, source) {
  writeFiles(cwd, { "typed.ts": source });
  const flags = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "typed.ts"];
  return run(process.execPath, [join(TOOLS, "typescript/bin/tsc"), ...flags], { cwd }).stdout;
}

test("a packed module gives typed, exact exceptions in Node and in a Vite build", async () => {
  const author = scratchFolder();
  cpSync(join(inject("installed"), "node_modules/snan/examples/solvers"), author, { recursive: true });
  const [, tools] = readFileSync(join(root, "docs/guides/publishing.md"), "utf8").match(
    /npm install --save-dev \S+ (.*)/,
  );
  output("npm", ["install", "--save-dev", inject("tarball"), ...tools.split(" ")], { cwd: author });
  output("npm", ["pack"], { cwd: author });

  const cwd = scratchFolder({
    "package.json": '{ "type": "module" }',
    "main.js": MAIN,
    "beside.js": BESIDE,
    "index.html": '<script type="module" src="main.js"></script>',
  });
  output("npm", ["install", join(author, "solvers-1.0.0.tgz")], { cwd });
  expect(readdirSync(join(cwd, "node_modules")).filter((name) => !name.startsWith("."))).toEqual(["solvers"]);
  expect(output(process.execPath, ["main.js"], { cwd })).toBe(`${PRINTED}\n`);
  expect(typeErrors(cwd, MAIN)).toBe("");
  expect(typeErrors(cwd, MAIN.replace("high", "height"))).toContain("'height' does not exist");

  output(join(root, "node_modules/.bin/vite"), ["build"], { cwd });
  const [built] = readdirSync(join(cwd, "dist/assets")).map((name) => join(cwd, "dist/assets", name));
  for (const file of [built, join(cwd, "node_modules/solvers/dist/index.js")])
    expect(statSync(file).size).toBeLessThan(MAX_JAVASCRIPT_BYTES);
  await withPage("Chromium", async (page) => {
    const logged = new Promise((resolve) => page.on("console", (message) => resolve(message.text())));
    await page.addScriptTag({ type: "module", content: readFileSync(built, "utf8") });
    expect(await logged).toBe(PRINTED);
  });

  output("npm", ["install", inject("tarball")], { cwd });
  expect(output(process.execPath, ["beside.js"], { cwd })).toBe("7 true 1.0 true\n");
  expect(typeErrors(cwd, BESIDE)).toBe("");
});
