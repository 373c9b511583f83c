// Decides whether the `uses` setting of a package.json marks a file.
import { readdirSync } from "node:fs";
import { dirname, isAbsolute, join, relative } from "node:path";
import picomatch from "picomatch";
import { CompileError } from "../../markers/compile.js";
import type { UsesSetting } from "../../markers/setting.js";
import type { Module } from "../../rewrite/locator.js";
import { sourceName } from "../../rewrite/source-map.js";
import { isInPackages, type Manifest, manifestsAbove } from "./manifests.js";
import { fieldOf, type PackageField } from "./package-field.js";
import { warn } from "./stderr.js";
import { withSlashes } from "./tools.js";

const refuserFor =
  ({ path }: Manifest) =>
  (reason: string): never => {
    throw new CompileError(reason, path, 1, 1);
  };

function hasMatch(root: string, glob: string): boolean {
  const matches = picomatch(glob);
  const { base } = picomatch.scan(glob);
  const search = (folder: string): boolean =>
    readdirSync(join(root, folder), { withFileTypes: true }).some((entry) => {
      const path = folder + entry.name;
      if (!entry.isDirectory()) return matches(path);
      const isOnTheWay = `${path}/`.startsWith(base) || base.startsWith(`${path}/`);
      return isOnTheWay && entry.name !== "node_modules" && entry.name !== ".git" && search(`${path}/`);
    });
  return search("");
}

/** A manifest is the same object until its text changes. */
const sound = new WeakSet<Manifest>();

function assertMatches(manifest: Manifest, globs: readonly string[]): void {
  if (sound.has(manifest)) return;
  const idle = globs.find((glob) => !hasMatch(dirname(manifest.path), glob.replace(/^!/, "")));
  if (idle !== undefined) refuserFor(manifest)(`${JSON.stringify(idle)} in "uses" matches no file`);
  sound.add(manifest);
}

/** A glob that starts with `!` leaves its files out. */
function matcherOf(root: string, globs: readonly string[]): (file: string) => boolean {
  const ignore = globs.filter((glob) => glob.startsWith("!")).map((glob) => glob.slice(1));
  const matches = picomatch(
    globs.filter((glob) => !glob.startsWith("!")),
    { ignore },
  );
  return (file) => isAbsolute(file) && !isInPackages(file) && matches(withSlashes(relative(root, file)));
}

function sourcesOf(module: Module): string[] {
  const map = module.inputMap();
  return map?.sources.map((_, index) => sourceName(map, index)) ?? [];
}

function settingIn(
  manifest: Manifest,
  field: PackageField,
  module: Module,
  isEsm: boolean,
): UsesSetting | undefined {
  const { uses = [], strict = false, untagged } = field;
  const { file } = module;
  const covers = matcherOf(dirname(manifest.path), uses);
  const sources = sourcesOf(module);
  const isBuilt = sources.some((source) => relative(source, file) !== "");
  // A deployment may hold no sources.
  if (!isBuilt) assertMatches(manifest, uses);
  const isWhole = covers(file) || (isBuilt && sources.every(covers));
  if (!isWhole && !sources.some(covers)) return undefined;
  return {
    isStrict: strict,
    warns: untagged === "warn",
    covers: isWhole ? undefined : covers,
    isBuilt,
    isEsm,
    onUnreachable: () => warn(`${file} is not marked by "uses": a classic script cannot import snan`),
  };
}

/** Throws a `CompileError` for a fault in a package.json. */
export function usesSettingOf(module: Module): UsesSetting | undefined {
  const manifests = manifestsAbove(module.file);
  for (const manifest of manifests) {
    const field = fieldOf(manifest, refuserFor(manifest));
    if (!field.uses) continue;
    const kind = module.file.match(/\.([cm])[jt]s$/)?.[1];
    return settingIn(
      manifest,
      field,
      module,
      module.isEsm ?? (kind ? kind === "m" : manifests[0].type === "module"),
    );
  }
  return undefined;
}
