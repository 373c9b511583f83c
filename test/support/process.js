import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { root } from "./bundle.js";

export function run(command, args, options = {}) {
  const result = spawnSync(command, args, { encoding: "utf8", cwd: root, maxBuffer: 2 ** 28, ...options });
  if (result.error) throw result.error;
  return result;
}

/** The standard output of a command that must succeed. */
export function output(command, args, options) {
  const { status, stdout, stderr } = run(command, args, options);
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} exited with ${status}\n${stdout}${stderr}`);
  return stdout;
}

/** Runs a module in a fresh Node process, where `snan` is the built package. */
export function runModule(source, flags = []) {
  return run(process.execPath, [...flags, "--input-type=module", "-e", source]);
}

export function writeFiles(folder, files) {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

/** A folder with these files, removed when the test ends. */
export function scratchFolder(files = {}, parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, "snan-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return writeFiles(folder, files);
}
