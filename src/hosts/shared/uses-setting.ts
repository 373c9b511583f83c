// Decides whether the `uses` setting of a package.json marks a file, and if it cannot, why.
import { existsSync } from "node:fs";
import { basename, dirname, relative, sep } from "node:path";
import type { TraceMap } from "@jridgewell/trace-mapping";
import { hashName } from "../../core/registry/tags.js";
import { CompileError } from "../../markers/compile.js";
import { isCompiledAlready, recordOf, type UsesSetting } from "../../markers/setting.js";
import { Locator, type Module } from "../../rewrite/locator.js";
import { mapReferenceOf } from "../../rewrite/map-reference.js";
import { sourceName } from "../../rewrite/source-map.js";
import { type Manifest, manifestsAbove } from "./manifests.js";
import { fieldOf, type PackageField } from "./package-field.js";
import { sourceMapOf } from "./source-maps.js";
import type { Miss, Standing } from "./standing.js";
import { warn } from "./stderr.js";
import { withSlashes } from "./tools.js";
import { UsesGlobs } from "./uses-globs.js";

export interface Decision {
  /** The module to compile. A bundler may not have read the map of a file that was built before it. */
  readonly module: Module;
  /** Absent where the file is not marked, or has been compiled already. */
  readonly setting?: UsesSetting;
  readonly standing?: Standing;
}

const JAVASCRIPT = /\.[cm]?js$/;
const CODE = /(?<!\.d)\.([cm]?[jt]sx?|vue|svelte|astro|mdx)$/;

const refuserFor =
  ({ path }: Manifest) =>
  (reason: string): never => {
    throw new CompileError(reason, path, 1, 1);
  };

/** A manifest is the same object until its text changes. */
const globsByManifest = new WeakMap<Manifest, UsesGlobs>();
const sound = new WeakSet<Manifest>();

function assertMatches(manifest: Manifest, globs: UsesGlobs): void {
  const idle = sound.has(manifest) ? undefined : globs.idle();
  if (idle !== undefined) refuserFor(manifest)(`${JSON.stringify(idle)} in "uses" matches no file`);
  sound.add(manifest);
}

/** Those that the file was built from. A map may also lead to the file itself, as it was before another compiler. */
function sourcesIn(map: TraceMap | undefined, file: string): string[] {
  const sources = map?.sources.map((_, index) => sourceName(map, index)) ?? [];
  return sources.some((source) => relative(source, file) !== "") ? sources : [];
}

function withMapOnDisk(module: Module): Module {
  const { code, file } = module;
  const map = sourcesIn(module.inputMap(), file).length > 0 ? undefined : sourceMapOf(code, file);
  return sourcesIn(map, file).length > 0 ? { ...module, inputMap: () => map } : module;
}

/** What keeps a file from being matched, if it was built. It is `undefined` where its map shows that it is not named. */
function obstacleOf({ code, file }: Module, sources: readonly string[]): string | undefined {
  if (sources.some((source) => existsSync(source))) return undefined;
  if (sources.length > 0)
    return `the map of ${file} leads to ${sources[0]}, which does not exist. Turn off "sourceRoot"`;
  if (mapReferenceOf(code) === undefined) return `${file} has no source map. Turn on "sourceMap"`;
  return `the source map of ${file} cannot be read. Keep it beside the file, and turn off "mapRoot"`;
}

const stemOf = (file: string): string => basename(file).replace(/\.\w+$/, "");

/** For a file that is not marked, though the globs name sources of its package, which starts at `home`. */
function missOf(
  module: Module,
  sources: readonly string[],
  globs: UsesGlobs,
  home: string,
): Miss | undefined {
  const { file } = module;
  if (globs.excludes(file) || !JAVASCRIPT.test(file)) return undefined;
  const named = globs.named().filter((source) => source.startsWith(home + sep) && CODE.test(source));
  if (named.length === 0) return undefined;
  const obstacle = obstacleOf(module, sources);
  return {
    reason: obstacle
      ? `${obstacle} in the compiler, or name the built files in "uses". If it was not built, leave it out with a glob that starts with "!"`
      : `${file} was built from none of the files that it names`,
    hasNamesake: !!obstacle && named.some((source) => stemOf(source) === stemOf(file)),
    mayBeBuilt: !!obstacle && named.some((source) => !JAVASCRIPT.test(source)),
  };
}

const changed = (file: string): string =>
  `${file} was compiled with another "snan" setting than package.json has now. Delete the built files, and build them again`;

function decideUnder(manifest: Manifest, field: PackageField, given: Module, nearest: Manifest): Decision {
  const { uses = [], strict = false, untagged = "raise", carrier = "number" } = field;
  const { code, file } = given;
  const root = dirname(manifest.path);
  const globs = globsByManifest.get(manifest) ?? new UsesGlobs(root, uses);
  globsByManifest.set(manifest, globs);
  const module = globs.covers(file) ? given : withMapOnDisk(given);
  const sources = sourcesIn(module.inputMap(), file);
  const covered = sources.filter(globs.covers);
  const isWhole = globs.covers(file) || (sources.length > 0 && covered.length === sources.length);
  const part = hashName(covered.map((source) => withSlashes(relative(root, source))).join(), 0);
  const kind = file.match(/\.([cm])[jt]s$/)?.[1];
  const setting: UsesSetting = {
    isStrict: strict,
    isBoxed: carrier === "boxed",
    warns: untagged === "warn",
    covers: isWhole || sources.length === 0 ? undefined : globs.covers,
    isEsm: module.isEsm ?? (kind ? kind === "m" : nearest.type === "module"),
    record: [
      strict === "all" ? "all" : strict && "strict",
      untagged,
      carrier,
      !isWhole && covered.length > 0 && part,
    ]
      .filter(Boolean)
      .join(" "),
    onUnreachable: () => warn(`${file} is not marked by "uses": a classic script cannot import snan`),
  };
  const standing = { manifest: manifest.path, isMarked: true };
  const isNamed = isWhole || covered.length > 0;
  // A deployment may hold neither sources nor maps.
  if (isCompiledAlready(setting, code, sources.length > 0 ? new Locator(module) : undefined)) {
    const record = recordOf(code);
    const isDropped = !isNamed && sources.some((source) => existsSync(source));
    const known = isNamed ? record : record?.replace(/ \d+$/, "");
    const isStale = record !== undefined && (isDropped || known !== setting.record);
    return { module, standing: { ...standing, fault: isStale ? changed(file) : undefined } };
  }
  if (sources.length === 0) assertMatches(manifest, globs);
  if (isNamed) return { module, setting, standing };
  const miss = missOf(module, sources, globs, dirname(nearest.path));
  return { module: given, standing: { ...standing, isMarked: false, miss } };
}

/** Throws a `CompileError` for a fault in a package.json. */
export function decideSetting(module: Module): Decision {
  const { code, file } = module;
  const manifests = manifestsAbove(file);
  const off = (manifest: string, fault: string): Decision => ({
    module,
    standing: { manifest, isMarked: false, fault },
  });
  for (const manifest of manifests) {
    const { path, denial } = manifest;
    if (denial)
      return off(
        path,
        `${path} cannot be read (${denial}), so a "snan" field in it marks nothing. Allow reading it`,
      );
    const field = fieldOf(manifest, refuserFor(manifest));
    if (field.uses) return decideUnder(manifest, field, module, manifests[0]);
  }
  return !module.isInPlace || recordOf(code) === undefined ? { module } : off(file, changed(file));
}
