// Runs each program of a folder as a user's project would. Its first line says what it asserts.
import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { root } from "./bundle.js";
import { run } from "./process.js";
import { projectFolder } from "./trace.js";

/** A scratch project in which `snan` is this checkout. */
export function linkedProject(files) {
  const cwd = projectFolder(files);
  mkdirSync(join(cwd, "node_modules"), { recursive: true });
  symlinkSync(root, join(cwd, "node_modules/snan"), "junction");
  return cwd;
}

export function testPrograms(url) {
  const folder = fileURLToPath(url);
  test.each(readdirSync(folder))("%s", (name) => {
    const flags = ["--expose-gc", "--max-old-space-size=512", "--import", "snan/operators"];
    const { status, stderr } = run(process.execPath, [...flags, join(folder, name)], {
      cwd: linkedProject({}),
    });
    expect(status, stderr).toBe(0);
  });
}
