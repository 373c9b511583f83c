// Runs Node for Windows under Wine. Wine itself cannot write to a Unix pipe from Node, so output goes to a file, and
// its cmd.exe cannot run the last line of npm's shims, so that line is simplified.
import { spawnSync } from "node:child_process";
import {
  closeSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { output } from "../support/process.js";

const TOOLS = join(import.meta.dirname, "tools");
const PATIENCE = 240_000;

export class Wine {
  #folder = mkdtempSync(join(tmpdir(), "snan-wine-"));
  #env = {
    PATH: process.env.PATH,
    HOME: this.#folder,
    LC_ALL: "C.UTF-8",
    WINEPREFIX: join(this.#folder, "prefix"),
    WINEDEBUG: "-all",
    WINEDLLOVERRIDES: "mscoree,mshtml=",
    npm_config_update_notifier: "false",
  };
  drive = join(this.#folder, "prefix/drive_c");

  constructor() {
    // The packages are for another system, which npm refuses without --force.
    if (!existsSync(join(TOOLS, "node_modules"))) output("npm", ["ci", "--force"], { cwd: TOOLS });
    mkdirSync(this.#env.WINEPREFIX);
    this.#spawn("wineserver", ["-p"]);
    this.#spawn("wineboot", ["-i"]);
    this.#spawn("wine", ["winecfg", "-v", "win10"]);
  }

  #spawn(program, args, { cwd, env } = {}) {
    const log = join(mkdtempSync(join(this.#folder, "log-")), "output");
    const descriptor = openSync(log, "w");
    const stdio = ["ignore", descriptor, descriptor];
    const { status, error } = spawnSync(program, args, {
      cwd,
      env: { ...this.#env, ...env },
      stdio,
      timeout: PATIENCE,
    });
    closeSync(descriptor);
    if (error) throw error;
    return { status, text: readFileSync(log, "utf8") };
  }

  /** Installs that Node with npm, and gives a function that runs a command with them on its PATH. */
  withNode(major, cwd) {
    const home = join(this.drive, `Program Files/node${major}`);
    const npm = join(TOOLS, "node_modules/npm");
    cpSync(npm, join(home, "node_modules/npm"), { recursive: true });
    cpSync(join(npm, "bin/npm.cmd"), join(home, "npm.cmd"));
    cpSync(join(TOOLS, `node_modules/node${major}/bin/node.exe`), join(home, "node.exe"));
    const WINEPATH = `C:\\Program Files\\node${major}`;
    return ([program, ...args], env) =>
      this.#spawn("wine", [program === "node" ? `${WINEPATH}\\node.exe` : program, ...args], {
        cwd,
        env: { WINEPATH, ...env },
      });
  }

  /** Writes the `.cmd` file that npm would. */
  async shim(script, command) {
    await createRequire(`${TOOLS}/`)("cmd-shim")(script, command);
    const text = readFileSync(`${command}.cmd`, "utf8");
    writeFileSync(`${command}.cmd`, text.replace(/^endLocal & goto .*?%COMSPEC% & /m, ""));
  }

  close() {
    this.#spawn("wineserver", ["-k"]);
    this.#spawn("wineserver", ["-w"]);
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
