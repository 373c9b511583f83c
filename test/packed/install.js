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

/** Installs the tarball and these packages of the checkout's, in a folder with nothing above it. */
export function installBare(source, companions = []) {
  const folder = mkdtempSync(join(tmpdir(), "snan-packed-"));
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  const pinned = companions.map((name) => `${name}@${devDependencies[name]}`);
  execFileSync("npm", ["install", "--silent", source, ...pinned], { cwd: folder });
  return folder;
}

export default function install({ provide }) {
  const packed = mkdtempSync(join(tmpdir(), "snan-tarball-"));
  execFileSync("npm", ["pack", "--silent", "--pack-destination", packed], { cwd: root });
  const tarball = join(packed, readdirSync(packed)[0]);
  const bare = installBare(tarball);
  // `snan/asc` needs the compiler beside it.
  const installed = installBare(tarball, ["assemblyscript"]);

  // The tools are linked into a folder below, where the tests' programs find them and snan cannot.
  installTools();
  const project = join(installed, "project");
  mkdirSync(join(project, "node_modules"), { recursive: true });
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  for (const name of readdirSync(TOOLS))
    if (name !== ".cache") symlinkSync(join(TOOLS, name), join(project, "node_modules", name));
  for (const name of ["geolib", "piscina"])
    symlinkSync(join(root, "node_modules", name), join(project, "node_modules", name));

  for (const [name, value] of Object.entries({ tarball, bare, installed, project })) provide(name, value);
  return () => {
    for (const folder of [packed, bare, installed]) rmSync(folder, { recursive: true, force: true });
  };
}
