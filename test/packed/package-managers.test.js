// The tarball is installed by Yarn 4, with Plug'n'Play, and by pnpm, and traces a program there.
import { copyFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { engineBinary, installEngines } from "../engines/binaries.js";
import { output, run, scratchFolder } from "../support/process.js";
import { NODE_22, TOOLS } from "../support/tools.js";

installEngines();

const NODES = [process.execPath, NODE_22, engineBinary("node")];
const YARN = join(TOOLS, "@yarnpkg/cli-dist/bin/yarn.js");
const PNPM = join(TOOLS, "pnpm/bin/pnpm.cjs");
const registry = output("npm", ["config", "get", "registry"]).trim();

const FILES = {
  "package.json": JSON.stringify({
    private: true,
    scripts: { start: "node app.cjs" },
    dependencies: { snan: "file:./snan.tgz", "gl-matrix": "3.4.4" },
  }),
  "yarn.lock": "",
  "app.cjs": 'const { glMatrix } = require("gl-matrix");\nconsole.log(glMatrix.toRadian(undefined));',
  "app.mjs": 'import "gl-matrix";\nconst zero = 0;\nconsole.log(zero / zero);',
  "bare.cjs": `require("node:child_process").execFileSync(process.execPath, ["-p", "6 * 7"], { env: {}, stdio: "inherit" });`,
};

function installed(manager) {
  const cwd = scratchFolder(FILES);
  copyFileSync(inject("tarball"), join(cwd, "snan.tgz"));
  const env = {
    ...process.env,
    YARN_ENABLE_TELEMETRY: "0",
    YARN_ENABLE_IMMUTABLE_INSTALLS: "0",
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_NPM_MINIMAL_AGE_GATE: "0",
    YARN_GLOBAL_FOLDER: join(cwd, ".global"),
    npm_config_update_notifier: "false",
    npm_config_store_dir: join(cwd, ".store"),
  };
  output(process.execPath, [manager, "install"], { cwd, env });
  function trace(node, ...command) {
    const result = run(node, [manager, "snan", "run", "--json", "out.json", ...command], { cwd, env });
    expect(result.status, result.stderr).toBe(0);
    return { ...result, origins: JSON.parse(readFileSync(join(cwd, "out.json"), "utf8")).origins };
  }
  return { cwd, trace };
}

test.each([
  ["Yarn", YARN],
  ["pnpm", PNPM],
])("%s runs snan, and is run by it", { timeout: 240_000 }, (_name, manager) => {
  const { cwd, trace } = installed(manager);
  expect(existsSync(join(cwd, ".pnp.cjs"))).toBe(manager === YARN);
  const inPackage = [{ file: expect.stringContaining("/node_modules/gl-matrix/"), escaped: true }];
  for (const node of NODES) {
    const { stdout, stderr, origins } = trace(node, "app.mjs");
    expect(stdout).toBe("NaN\n");
    expect(origins).toMatchObject([{ file: expect.stringMatching(/app\.mjs$/), line: 3 }]);
    expect(stderr).not.toMatch(/untraced|\.pnp\.cjs/);
  }
  expect(trace(process.execPath, "app.cjs").origins).toMatchObject(inPackage);
  expect(trace(process.execPath, "node", manager, "start").origins).toMatchObject(inPackage);

  const bare = trace(process.execPath, "bare.cjs");
  expect(bare.stdout).toBe("42\n");
  expect(bare.stderr.includes("without Yarn's Plug'n'Play")).toBe(manager === YARN);
});
