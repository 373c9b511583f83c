// Packs the project and installs it outside the checkout, once for all the tests in this folder.
import { execFileSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../support/bundle.js";
import { installTools, TOOLS } from "../support/tools.js";

const { devDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

export default function install({ provide }) {
  // The heavy tools resolve from the folder above, so that each run need not install them again.
  const workspace = mkdtempSync(join(tmpdir(), "snan-packed-"));
  installTools();
  symlinkSync(TOOLS, join(workspace, "node_modules"));
  const project = join(workspace, "project");
  mkdirSync(project);
  execFileSync("npm", ["pack", "--silent", "--pack-destination", project], { cwd: root });
  const tarball = join(project, readdirSync(project)[0]);
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  const companions = ["assemblyscript", "geolib", "piscina"].map(
    (name) => `${name}@${devDependencies[name]}`,
  );
  execFileSync("npm", ["install", "--silent", tarball, ...companions], { cwd: project });
  provide("project", project);
  provide("tarball", tarball);
  return () => rmSync(workspace, { recursive: true, force: true });
}
